project('rapidity', 'c',
  version: '0.2.0',
  license: 'BSD-3-Clause',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'])

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_POSIX_C_SOURCE=200809L', '-D_DEFAULT_SOURCE',
  '-DRAP_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla'),
  # With one lane a mask is a boolean, and is still combined with & and |.
  cc.get_supported_arguments('-Wno-bitwise-instead-of-logical'),
  language: 'c')

includes = include_directories('include', 'src')

# Arithmetic as it is written: the same bits on any ranks, and the tests for NaN, depend on it. Only
# the kernels fuse multiplications and additions; see src/scheme/meson.build. These flags travel with
# the maths library because a dependency's flags, unlike the project's, come after CFLAGS.
exact_arithmetic = cc.get_id() in ['intel', 'intel-llvm'] ? ['-fp-model=precise'] : []
exact_arithmetic += ['-fno-fast-math', '-ffp-contract=off', '-fno-math-errno']
# Fast maths also links in code that makes the whole process flush subnormal numbers to zero.
keep_subnormals = ['-fno-fast-math', '-fno-unsafe-math-optimizations']
if '-Ofast' in get_option('c_args') + get_option('c_link_args') + cc.cmd_array()
  keep_subnormals += '-O3'
endif
libm = declare_dependency(dependencies: cc.find_library('m', required: false),
  compile_args: exact_arithmetic, link_args: cc.get_supported_link_arguments(keep_subnormals))

# Each layer is a static library NAME_lib, with a dependency NAME_dep on it and the layers below.
subdir('src/base')
subdir('src/physics')
subdir('src/scheme')
cmocka = dependency('cmocka', required: get_option('tests'))
if get_option('kernels_only')
  if cmocka.found()
    subdir('tests/unit')
  endif
  subdir_done()
endif

subdir('src')
subdir('src/setup')
subdir('src/grid')
subdir('src/solver')
subdir('src/io')
subdir('src/run')
subdir('src/cli')
subdir('tools')

install_subdir('jobscripts', install_dir: get_option('datadir') / 'rapidity')
doc_dir = get_option('datadir') / 'doc' / 'rapidity'
install_subdir('docs', install_dir: doc_dir)
install_subdir('examples', install_dir: doc_dir)
install_data('CITATION.cff', 'LICENSE', install_dir: doc_dir)

if cmocka.found()
  subdir('tests/unit')
  subdir('tests/e2e')
endif
subdir('tests/fuzz')

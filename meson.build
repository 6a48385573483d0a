project('rapidity', 'c',
  version: '0.1.0',
  license: 'BSD-3-Clause',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'])

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_POSIX_C_SOURCE=200809L', '-D_DEFAULT_SOURCE',
  '-DRAP_VERSION="@0@"'.format(meson.project_version()),
  # Only the kernels fuse multiplications and additions; see src/scheme/meson.build.
  '-ffp-contract=off', '-fno-math-errno',
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla'),
  # With one lane a mask is a boolean, and is still combined with & and |.
  cc.get_supported_arguments('-Wno-bitwise-instead-of-logical'),
  language: 'c')

includes = include_directories('include', 'src')
libm = cc.find_library('m', required: false)

# Each layer is a static library NAME_lib, with a dependency NAME_dep on it and the layers below.
subdir('src/base')
subdir('src/physics')
subdir('src/scheme')
if get_option('kernels_only')
  subdir_done()
endif

mpi = dependency('mpi', language: 'c', include_type: 'system')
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

cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('tests/unit')
  subdir('tests/e2e')
endif
subdir('tests/fuzz')

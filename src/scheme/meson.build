# kernels.c is compiled for two and three velocities on each instruction set. Each of these has its
# lanes, and the flags that enable it.
kernel_builds = {'baseline': [2, []], 'scalar': [1, []]}
if host_machine.cpu_family() == 'x86_64'
  avx2 = ['-mavx2', '-mfma', '-mbmi', '-mpopcnt']
  kernel_builds += {
    'avx2': [4, avx2],
    'avx512': [8, avx2 + ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mprefer-vector-width=512']],
  }
endif

# The source is already in vectors. Left to itself the compiler would vectorise the one-lane build,
# and might peel a loop into copies that fuse their multiplications differently.
kernel_flags = cc.get_supported_arguments(
  '-fno-tree-vectorize', '-fno-slp-vectorize', '-fno-peel-loops')

# Debugging builds do not fuse. Clang would treat the two sides of a face differently in them, and
# mirrored flows would differ in their last bits.
if get_option('optimization') not in ['0', 'g', '1'] and get_option('b_sanitize') == 'none'
  kernel_flags += '-ffp-contract=fast'
endif

kernel_libs = []
foreach name, build : kernel_builds
  foreach velocities : ['2', '3']
    kernel_libs += static_library('kernels_@0@_@1@'.format(name, velocities), 'kernels.c',
      c_args: kernel_flags + build[1] + ['-DRAP_KERNELS=' + name, '-DRAP_LANES=@0@'.format(build[0]),
                                         '-DRAP_VELOCITIES=' + velocities],
      dependencies: physics_dep, gnu_symbol_visibility: 'hidden')
  endforeach
endforeach

scheme_lib = static_library('scheme', 'field.c', 'geometry.c', 'scheme.c',
  link_whole: kernel_libs, dependencies: physics_dep, gnu_symbol_visibility: 'hidden')
scheme_dep = declare_dependency(link_with: scheme_lib, dependencies: physics_dep)

exports = '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'

rapidity_lib = shared_library('rapidity',
  'about.c', 'budgets.c', 'check.c', 'describe.c', 'ending.c', 'exact.c', 'history.c',
  'item_list.c', 'launch.c', 'loop.c', 'output.c', 'precision.c', 'project.c', 'remap.c',
  'restart.c', 'review.c', 'run.c', 'saved_state.c', 'setup.c', 'simulation.c', 'stencil.c',
  'summary.c', 'symptoms.c',
  dependencies: [solver_dep, io_dep], gnu_symbol_visibility: 'hidden',
  link_args: cc.get_supported_link_arguments(exports), link_depends: 'exports.map',
  version: meson.project_version(), soversion: 0, install: true)

# The public headers alone, so that the program cannot reach past them.
rapidity_dep = declare_dependency(link_with: rapidity_lib,
  include_directories: include_directories('../../include'), dependencies: [mpi, libm])

install_headers('../../include/rapidity/error.h', '../../include/rapidity/rapidity.h',
  subdir: 'rapidity')

# MPI is left to the caller's mpicc. Nothing else that the library uses shows in its headers.
import('pkgconfig').generate(name: 'rapidity', description: 'Special relativistic hydrodynamics',
  libraries: ['-L${libdir}', '-lrapidity'], version: meson.project_version())

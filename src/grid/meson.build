petsc = dependency('petsc', 'PETSc', include_type: 'system')

grid_lib = static_library('grid',
  'boundary.c', 'cgroup.c', 'dmda.c', 'grid.c', 'layout.c', 'memory.c', 'reduce.c',
  dependencies: [setup_dep, scheme_dep, mpi, petsc], gnu_symbol_visibility: 'hidden')
grid_dep = declare_dependency(link_with: grid_lib, dependencies: [setup_dep, scheme_dep, mpi])

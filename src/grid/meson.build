grid_lib = static_library('grid',
  'boundary.c', 'cells.c', 'cgroup.c', 'coverage.c', 'cuts.c', 'dmda.c', 'grid.c', 'halo.c',
  'labels.c', 'layout.c', 'memory.c', 'partition.c', 'reduce.c', 'running_sum.c', 'side_states.c',
  'state_range.c', 'term_fields.c', 'transfer.c', 'work_map.c',
  dependencies: [setup_dep, scheme_dep, mpi, petsc], gnu_symbol_visibility: 'hidden')
grid_dep = declare_dependency(link_with: grid_lib, dependencies: [setup_dep, scheme_dep, mpi])

solver_lib = static_library('solver',
  'balance.c', 'balancer.c', 'diagnostics.c', 'horizon.c', 'inflow.c', 'integrator.c', 'prepare.c',
  'forcing.c', 'measures.c', 'projection.c', 'solver.c', 'start.c', 'step.c',
  dependencies: grid_dep, gnu_symbol_visibility: 'hidden')
solver_dep = declare_dependency(link_with: solver_lib, dependencies: grid_dep)

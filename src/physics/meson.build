physics_lib = static_library('physics',
  'exact_riemann.c', 'find_root.c', 'isentrope.c', 'jump.c', 'planar.c', 'simple_wave.c',
  dependencies: base_dep, gnu_symbol_visibility: 'hidden')
physics_dep = declare_dependency(link_with: physics_lib, dependencies: base_dep)

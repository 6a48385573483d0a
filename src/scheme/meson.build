scheme_lib = static_library('scheme', 'field.c',
  dependencies: physics_dep, gnu_symbol_visibility: 'hidden')
scheme_dep = declare_dependency(link_with: scheme_lib, dependencies: physics_dep)

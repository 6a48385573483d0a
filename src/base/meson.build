base_lib = static_library('base', 'enclosure.c', 'encoding.c', 'error.c', 'metric.c', 'number.c', 'text.c',
  include_directories: includes, dependencies: libm, gnu_symbol_visibility: 'hidden')
base_dep = declare_dependency(link_with: base_lib, include_directories: includes, dependencies: libm)

io_lib = static_library('io',
  'alias.c', 'checkpoint.c', 'checksum.c', 'contents.c', 'coordinates.c', 'files.c', 'folder.c',
  'h5.c', 'heartbeat.c', 'hints.c', 'history.c',
  'file_mesh.c', 'initial_file.c', 'inspect.c', 'library.c', 'lock.c',
  'path.c', 'read_back.c', 'reader.c',
  'root.c', 'series.c', 'snapshot.c', 'space.c', 'summary.c', 'text_file.c', 'writer.c',
  c_args: '-D_GNU_SOURCE', # fallocate, strtod_l, and locks that belong to an open file
  dependencies: [grid_dep, hdf5, dependency('threads')], gnu_symbol_visibility: 'hidden')
io_dep = declare_dependency(link_with: io_lib, dependencies: grid_dep)

# Plain `hdf5` is serial on Debian and parallel on many clusters, so each name is tried for MPI-IO.
hdf5 = dependency('', required: false)
foreach name : ['hdf5-openmpi', 'hdf5-mpi', 'hdf5']
  if not hdf5.found()
    candidate = dependency(name, required: false, include_type: 'system')
    if candidate.found() and cc.has_function('H5Pset_fapl_mpio',
        prefix: '#include <hdf5.h>', dependencies: [candidate, mpi])
      hdf5 = candidate
    endif
  endif
endforeach
if not hdf5.found()
  error('No parallel HDF5 was found. Install libhdf5-openmpi-dev, or put the hdf5.pc of a ' +
    'parallel build on PKG_CONFIG_PATH.')
endif

io_lib = static_library('io',
  'alias.c', 'checkpoint.c', 'checksum.c', 'contents.c', 'coordinates.c', 'files.c', 'folder.c',
  'h5.c', 'heartbeat.c', 'hints.c', 'history.c',
  'initial_file.c', 'inspect.c', 'library.c', 'lock.c',
  'path.c', 'read_back.c', 'reader.c',
  'root.c', 'series.c', 'snapshot.c', 'space.c', 'summary.c', 'text_file.c', 'writer.c',
  c_args: '-D_GNU_SOURCE', # fallocate, strtod_l, and locks that belong to an open file
  dependencies: [grid_dep, hdf5, dependency('threads')], gnu_symbol_visibility: 'hidden')
io_dep = declare_dependency(link_with: io_lib, dependencies: grid_dep)

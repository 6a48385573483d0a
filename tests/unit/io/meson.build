# The functions that each test puts itself in the way of.
io_tests = {
  'durability': ['fsync', 'pwrite64', 'rename', 'unlink'],
  'folder': [], 'lock': [], 'text_files': [],
  'checkpoint': [], 'reader': [], 'writer': ['H5Awrite', 'H5Fclose', 'fallocate64', 'fsync'],
}
foreach name, wrapped : io_tests
  wraps = []
  foreach function : wrapped
    wraps += '-Wl,--wrap=' + function
  endforeach
  program = executable('test_' + name, 'test_' + name + '.c', c_args: '-D_GNU_SOURCE',
    dependencies: [io_dep, hdf5, dependency('threads'), test_dep], link_args: wraps)
  if name in ['checkpoint', 'reader', 'writer']
    test(name, mpiexec, args: ['-n', '1', program], suite: 'io', env: mpi_test_env, timeout: 120)
  else
    test(name, program, suite: 'io', env: {'LOCPATH': meson.current_build_dir() / '../setup'})
  endif
endforeach

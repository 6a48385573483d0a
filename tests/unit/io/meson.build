test('text_files', executable('test_text_files', 'test_text_files.c',
    dependencies: [io_dep, test_dep]),
  suite: 'io', env: {'LOCPATH': meson.current_build_dir() / '../setup'})

test('checkpoint', mpiexec, suite: 'io', env: mpi_test_env, timeout: 120,
  args: ['-n', '1',
    executable('test_checkpoint', 'test_checkpoint.c', dependencies: [io_dep, test_dep])])

test('writer', mpiexec, suite: 'io', env: mpi_test_env, timeout: 120,
  args: ['-n', '1',
    executable('test_writer', 'test_writer.c', dependencies: [io_dep, hdf5, test_dep],
      c_args: '-D_GNU_SOURCE', link_args: '-Wl,--wrap=H5Fclose')])

test('api', mpiexec, suite: 'run', env: mpi_test_env, timeout: 120,
  args: ['-n', '3',
    executable('test_api', 'test_api.c', dependencies: [rapidity_dep, hdf5, petsc, test_dep])])

test('example', mpiexec, suite: 'run', env: mpi_test_env,
  args: ['-n', '2', executable('embed', '../../../examples/embed.c', dependencies: rapidity_dep)])

test('review', mpiexec, suite: 'run', env: mpi_test_env, timeout: 120,
  args: ['-n', '3', executable('test_review', 'test_review.c', dependencies: [rapidity_dep, test_dep])])

test('run', mpiexec, suite: 'run', env: mpi_test_env, timeout: 120,
  args: ['-n', '1',
    executable('test_run', 'test_run.c', dependencies: [rapidity_dep, hdf5, test_dep])])

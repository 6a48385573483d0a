test('integrator',
  executable('test_integrator', 'test_integrator.c', dependencies: [solver_dep, test_dep]),
  suite: 'solver')

foreach name : ['horizon', 'state', 'step']
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: [solver_dep, test_dep])
  test('solver_' + name, mpiexec, args: ['-n', '2', program], env: mpi_test_env, suite: 'solver',
    timeout: 120)
endforeach

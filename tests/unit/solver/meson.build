test('integrator',
  executable('test_integrator', 'test_integrator.c', dependencies: [solver_dep, test_dep]),
  suite: 'solver')

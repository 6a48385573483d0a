foreach name : ['eigenvectors', 'eos', 'recovery', 'waves',
                'exact_riemann', 'find_root', 'isentrope', 'jump', 'planar', 'simple_wave', 'synge']
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: [physics_dep, test_dep])
  test(name, program, suite: 'physics')
endforeach

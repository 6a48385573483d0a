foreach name : ['field', 'geometry', 'limiters', 'riemann', 'safeguards', 'stage', 'tracers',
                'weno', 'window']
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: [scheme_dep, test_dep])
  test(name, program, suite: 'scheme', timeout: 300)
endforeach

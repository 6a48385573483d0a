foreach name : ['boundary', 'box', 'layout']
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: [grid_dep, test_dep])
  test(name, program, suite: 'grid')
endforeach

mpiexec = find_program('mpiexec', 'mpirun', required: false, disabler: true)
mpi_test_env = {
  'OMPI_ALLOW_RUN_AS_ROOT': '1',
  'OMPI_ALLOW_RUN_AS_ROOT_CONFIRM': '1',
  'OMPI_MCA_rmaps_base_oversubscribe': '1',
  'OMPI_MCA_mpi_yield_when_idle': '1',
  'OMPI_MCA_hwloc_base_binding_policy': 'none',
  'OMPI_MCA_pml': 'ob1',
}

foreach name, ranks : {'cuts': '1', 'grid': '6', 'memory': '2', 'reduce': '3', 'running_sum': '3'}
  program = executable('test_' + name, 'test_' + name + '.c',
    dependencies: [grid_dep, petsc, test_dep])
  test(name, mpiexec, args: ['-n', ranks, program], env: mpi_test_env, suite: 'grid',
    workdir: meson.current_source_dir(), timeout: 120)
endforeach

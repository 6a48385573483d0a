grid_dep = declare_dependency(dependencies: [setup_dep, scheme_dep, mpi])

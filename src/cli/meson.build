rapidity_exe = executable('rapidity',
  'arguments.c', 'bench.c', 'check.c', 'converge.c', 'counts.c', 'exact.c', 'keys.c',
  'main.c', 'plan.c', 'resume.c', 'run.c', 'setups.c', 'status.c', 'terminal.c', 'watch.c',
  dependencies: rapidity_dep,
  install: true, install_rpath: get_option('prefix') / get_option('libdir'))

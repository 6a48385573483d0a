test_dep = declare_dependency(include_directories: include_directories('.'), dependencies: cmocka)

subdir('physics')
subdir('scheme')
if get_option('kernels_only')
  subdir_done()
endif
subdir('setup')
subdir('grid')
subdir('solver')
subdir('io')
subdir('run')

python_dir = get_option('datadir') / 'rapidity' / 'python'
install_subdir('rapidity', install_dir: python_dir, exclude_directories:
  ['__pycache__', '_released/__pycache__', 'plot/__pycache__', 'scaling/__pycache__'])
install_data('pyproject.toml', install_dir: python_dir)
install_data('python.sh', install_dir: python_dir, install_mode: 'rwxr-xr-x')

installed_python_dir = run_command('realpath', '--canonicalize-missing',
  '--relative-to', get_option('prefix') / get_option('bindir'), get_option('prefix') / python_dir,
  check: true).stdout().strip()

# This folder of the build holds every command, for use without installing.
custom_target('program_link', input: rapidity_exe, output: 'rapidity', build_by_default: true,
  command: ['ln', '--symbolic', '--relative', '--force', '@INPUT@', '@OUTPUT@'])
foreach module : ['plot', 'scaling']
  name = 'rapidity-' + module
  configure_file(input: 'shell/command.sh.in', output: name,
    configuration: {'module': module,
                    'python_dir': meson.current_source_dir().replace('\'', '\'\\\'\'')})
  installed = configure_file(input: 'shell/command.sh.in', output: module + '.installed',
    configuration: {'module': module, 'python_dir': installed_python_dir})
  install_data(installed, rename: name, install_dir: get_option('bindir'), install_mode: 'rwxr-xr-x')
endforeach

man_dir = get_option('mandir') / 'man1'
completion_dir = get_option('datadir') / 'bash-completion' / 'completions'
foreach name : ['rapidity', 'rapidity-plot', 'rapidity-scaling']
  install_data('shell/rapidity.1', rename: name + '.1', install_dir: man_dir)
  install_data('shell/completion.bash', rename: name, install_dir: completion_dir)
endforeach

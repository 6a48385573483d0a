# A locale with a decimal comma. localedef warns, and so fails, about the categories left out.
localedef = find_program('localedef', required: false)
if localedef.found()
  run_command(localedef, '-c', '-f', files('comma.charmap'), '-i', files('comma.locale'),
    meson.current_build_dir() / 'comma', check: false)
endif

parsing = static_library('parsing', 'parsing.c', dependencies: [setup_dep, test_dep])
foreach name : ['conditions', 'document', 'enclosure', 'exact', 'faults', 'formula', 'functions',
                'geometry', 'grammar', 'graph', 'ini', 'keys', 'locale', 'override', 'reference',
                'resume', 'schedule', 'setup', 'shipped', 'source', 'spacing', 'spelling',
                'state_rules', 'states', 'suggest', 'tables', 'text', 'third_axis', 'tokens']
  program = executable('test_' + name, 'test_' + name + '.c',
    link_with: parsing, dependencies: [setup_dep, test_dep], override_options: 'optimization=0')
  test(name, program, suite: 'setup', workdir: meson.project_source_root(),
    env: {'LOCPATH': meson.current_build_dir()})
endforeach

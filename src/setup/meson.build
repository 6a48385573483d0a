# In the order in which `rapidity setups` lists them.
shipped_names = [
  'wave', 'wave_low_density', 'simple_wave',
  'riemann1', 'riemann2', 'riemann3', 'riemann4', 'riemann5', 'shu_osher', 'blast',
  'quadrants1', 'quadrants2', 'quadrants3', 'quadrants4', 'quadrants5',
  'bubble_light', 'bubble_heavy', 'dmr', 'kelvin_helmholtz', 'blast_spherical',
  'jet_hot', 'jet_cold', 'jet_hot_axisymmetric', 'jet_cold_axisymmetric',
  'sedov', 'noh', 'fireball', 'blandford_mckee', 'jet_breakout',
  'rayleigh_taylor', 'pulsar_wind_nebula', 'jet_rotating', 'jet_precessing',
]

fs = import('fs')
shipped_entries = []
foreach name : shipped_names
  path = '../../setups' / name + '.ini'
  install_data(path, install_dir: get_option('datadir') / 'rapidity' / 'setups')
  lines = fs.read(path).strip().replace('\\', '\\\\').replace('"', '\\"').split('\n')
  shipped_entries += '    {"@0@", "@1@",\n"@2@\\n"},'.format(
    name, lines[0].substring(2), '\\n"\n"'.join(lines))
endforeach
shipped_source = configure_file(input: 'shipped.c.in', output: 'shipped.c',
  configuration: {'ENTRIES': '\n'.join(shipped_entries)})

setup_sources = [shipped_source, files(
  'conditions.c', 'document.c', 'evaluate.c', 'exact.c', 'faults.c', 'formula.c', 'functions.c',
  'flow.c', 'geometry.c', 'grammar.c', 'graph.c', 'ini.c', 'key_table.c', 'keys.c', 'override.c', 'reference.c',
  'resume.c', 'schedule.c', 'setup.c', 'source.c', 'spacing.c', 'spelling.c', 'state_rules.c',
  'states.c', 'stretch.c', 'suggest.c', 'tokens.c',
  'measures.c', 'random.c', 'table_text.c', 'tables.c', 'terms.c')]
setup_lib = static_library('setup', setup_sources,
  dependencies: physics_dep, gnu_symbol_visibility: 'hidden')
setup_dep = declare_dependency(link_with: setup_lib, dependencies: physics_dep)

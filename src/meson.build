# Finds MPI, HDF5 and PETSc. Meson's own search would let the system's libraries beat a site's, and
# before 1.6 it knows no MPI but Open MPI. Each candidate here is a command that prints flags, and
# the first whose flags link is taken.

fs = import('fs')
pkg_config = [find_program('pkg-config', 'pkgconf').full_path(), '--cflags', '--libs']
site_folders = get_option('pkg_config_path')
search_environment = {
  'PKG_CONFIG_PATH': ':'.join(site_folders),
  # Or it would leave out the folders on LIBRARY_PATH, which the run path needs.
  'PKG_CONFIG_ALLOW_SYSTEM_LIBS': '1',
}

# On a search path, these would hide a site's libraries behind the system's.
system_folders = ['/lib', '/lib64', '/usr/lib', '/usr/lib64']
multiarch = run_command(cc.cmd_array(), '-print-multiarch', check: false).stdout().strip()
system_folders += ['/lib' / multiarch, '/usr/lib' / multiarch]

in_compiler = ['true'] # as with mpicc, or Cray's cc
found = {}
mpi_name = ''

foreach library, function : {'MPI': 'MPI_Init', 'HDF5': 'H5Pset_fapl_mpio', 'PETSc': 'DMDACreate'}
  candidates = []
  if library == 'MPI'
    # A wrapper is asked for its flags even if it is the compiler, for the sake of the run path.
    if cc.has_function(function)
      candidates += [cc.cmd_array() + '-show', in_compiler]
    endif
    candidates += [['sh', '-c', '"${MPICC:-mpicc}" -show'], pkg_config + 'ompi-c',
                   pkg_config + 'mpich']
  else
    packages = library == 'HDF5' ? ['hdf5'] : ['petsc', 'PETSc']
    candidates += [in_compiler]
    foreach folder : site_folders
      foreach name : packages
        if fs.is_file(folder / name + '.pc')
          candidates += [pkg_config + [folder / name + '.pc']]
        endif
      endforeach
    endforeach
    system_wrappers = []
    if library == 'HDF5'
      foreach name : ['h5pcc', 'h5cc']
        wrapper = find_program(name, required: false)
        if wrapper.found() and fs.parent(wrapper.full_path()) in ['/bin', '/usr/bin']
          system_wrappers += [[wrapper.full_path(), '-show', '-shlib']]
        elif wrapper.found()
          candidates += [[wrapper.full_path(), '-show', '-shlib']]
        endif
      endforeach
      # Debian has one for each MPI, and its plain hdf5 may be serial.
      packages = [mpi_name == 'Open MPI' ? 'hdf5-openmpi' : 'hdf5-mpich', 'hdf5', 'hdf5-mpi']
    endif
    foreach name : packages
      candidates += [pkg_config + name]
    endforeach
    candidates += system_wrappers
  endif

  foreach command : candidates
    answer = run_command(command, env: search_environment, check: false)
    if answer.returncode() != 0
      continue
    endif
    compile_args = []
    link_args = []
    folders = []
    linked = [] # the library's own, as files or as -lNAME
    foreach escaped : answer.stdout().replace('\\ ', '\a').replace('"', '').split()
      word = escaped.replace('\a', ' ')
      rest = word.substring(2)
      if word.startswith('-I') and rest != '/usr/include'
        compile_args += '-isystem' + rest
      elif word.startswith('-L') and rest not in system_folders
        folders += rest
      elif word.startswith('-l') or word.endswith('.a') or word.endswith('.so')
        link_args += word
        linked += fs.name(word).contains(library.to_lower()) ? [word] : []
        folders += word.endswith('.so') and fs.parent(word) not in system_folders ? [
          fs.parent(word)] : []
      elif word == '-pthread'
        link_args += word
      endif
    endforeach
    search_args = []
    foreach folder : folders
      # The run path outlives `meson install`. CUDA's stubs are for linking alone.
      search_args += ['-L' + folder] + (folder.endswith('stubs') ? [] : ['-Wl,-rpath,' + folder])
    endforeach
    candidate = declare_dependency(compile_args: compile_args, link_args: search_args + link_args)
    # A library of another MPI must get as far as being named below.
    if cc.has_function(function, dependencies: [candidate, found.get('MPI', [])],
        args: compile_args + search_args + link_args + '-Wl,--allow-shlib-undefined')
      found += {library: candidate}
      origin = command == in_compiler ? 'the compiler' : '`@0@`'.format(' '.join(command))
      break
    endif
  endforeach

  if library not in found
    error({
      'MPI': 'No MPI was found. Load its module, or set CC to its compiler wrapper.',
      'HDF5': 'No parallel HDF5 was found. Install libhdf5-openmpi-dev, or put the hdf5.pc of a ' +
        'parallel build on PKG_CONFIG_PATH or its h5pcc on PATH.',
      'PETSc': 'No PETSc was found. Install libpetsc-real-dev, or put its petsc.pc on ' +
        'PKG_CONFIG_PATH.',
    }[library])
  endif
  summary(library, origin, section: 'Libraries')

  # Open MPI's handles are symbols that begin with ompi_. MPICH's are numbers, and so are those of
  # its kin: Intel MPI, Cray MPICH and MVAPICH.
  kin = 'MPICH or one of its kin'
  if library == 'MPI'
    is_open_mpi = cc.get_define('OPEN_MPI', prefix: '#include <mpi.h>', dependencies: candidate)
    mpi_name = is_open_mpi != '' ? 'Open MPI' : kin
    mpi_in_use = '@0@, from @1@'.format(mpi_name, origin)
    continue
  endif
  way_out = 'Load the MPI, HDF5 and PETSc that belong together, or name the MPI with CC=mpicc.'
  foreach word : linked
    file = word
    if word.startswith('-l')
      name = 'lib@0@.so'.format(word.substring(2))
      file = run_command(cc.cmd_array(), '-print-file-name=' + name, check: false).stdout().strip()
      foreach folder : folders
        if fs.is_file(folder / name)
          file = folder / name
          break
        endif
      endforeach
    endif
    needs = run_command('sh', '-c', 'nm -u -D "$0" || nm -u "$0"', file, check: false).stdout()
    its_mpi = needs.contains(' ompi_') ? 'Open MPI' : kin
    if needs.contains(' MPI_Comm_dup') and its_mpi != mpi_name
      error('A mix of MPIs: @0@ (@1@) was built with @2@, but this build uses @3@. @4@'.format(
        library, file, its_mpi, mpi_in_use, way_out))
    endif
  endforeach
  # PETSc's header also compares versions.
  header = library == 'HDF5' ? 'hdf5.h' : 'petscsys.h'
  if not cc.check_header(header, dependencies: [found['MPI'], candidate])
    error('@0@, from @1@, does not compile with @2@; the log says why. @3@'.format(
      header, origin, mpi_in_use, way_out))
  endif
endforeach

mpi = found['MPI']
hdf5 = found['HDF5']
petsc = found['PETSc']

# run.sh builds these, with Clang and with the whole library instrumented.
foreach name : ['fuzz_formula', 'fuzz_setup']
  executable(name, name + '.c', dependencies: setup_dep,
    link_args: '-fsanitize=fuzzer', build_by_default: false)
endforeach

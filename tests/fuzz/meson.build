fuzz_targets = ['stl', 'obj', '3mf', '3mf-xml', 'layers', 'project', 'project-entries', 'solid']

if get_option('fuzzers')
  foreach name : fuzz_targets
    executable(
      'fuzz-' + name,
      'fuzz.c',
      c_args: '-DFUZZ_TARGET=fuzz_' + name.underscorify(),
      link_args: '-fsanitize=fuzzer',
      dependencies: [support_dep, model_dep],
    )
  endforeach
else
  # Compiled all the same, so that it keeps up with the readers.
  static_library('fuzz', 'fuzz.c', c_args: '-DFUZZ_TARGET=fuzz_stl', dependencies: [support_dep, model_dep])
endif

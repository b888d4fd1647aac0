fuzz_targets = ['stl', 'obj', '3mf', '3mf-xml', 'layers', 'project', 'project-entries']

foreach name : fuzz_targets
  executable(
    'fuzz-' + name,
    'fuzz.c',
    c_args: '-DFUZZ_TARGET=fuzz_' + name.underscorify(),
    link_args: '-fsanitize=fuzzer',
    dependencies: [support_dep, model_dep],
  )
endforeach

test_env = environment({
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'support' / 'lsan.supp',
})

support_dep = declare_dependency(
  link_with: static_library(
    'kerf-test-support',
    files(
      'support/kerf-test-crossings.c',
      'support/kerf-test-shapes.c',
      'support/kerf-test.c',
    ),
    dependencies: core_dep,
  ),
  include_directories: 'support',
  dependencies: core_dep,
)

# Each layer's folder lists its programs, which mirror the folders of src/.
foreach suite, dependency : {'core': core_dep, 'formats': formats_dep, 'model': model_dep, 'cli': model_dep, 'render': render_dep}
  subdir(suite)
  foreach source : programs
    name = fs.stem(source).substring(5)
    program = executable('test-@0@-@1@'.format(suite, name), suite / source, dependencies: [support_dep, dependency])
    test(name, program, suite: suite, env: test_env, depends: kerf_cli, protocol: 'tap', timeout: 300)
  endforeach
endforeach

# For the generic command and panel.
test_step_kinds = files('support/kerf-test-step-kinds.c')
test(
  'step-command',
  find_program('cli/commands/test-step-command'),
  args: executable(
    'kerf-cli-test-kinds',
    test_step_kinds,
    objects: kerf_cli.extract_all_objects(recursive: false),
    dependencies: [support_dep, model_dep],
  ),
  suite: 'cli',
  env: test_env,
  protocol: 'tap',
)

subdir('app')
subdir('bench')
subdir('project')
subdir('fuzz')

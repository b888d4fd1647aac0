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

# Each name is a program built from SUITE/test-NAME.c.
suites = {
  'core': {
    'dependencies': core_dep,
    'names': [
      'assembly',
      'base',
      'normals',
      'orient',
      'toolpath',
      'fit',
      'failures',
      'pack',
      'repair',
      'split',
      'cut',
      'overlap',
      'joints',
      'pockets',
      'finish',
      'triangulate',
      'mesh',
      'hollow',
      'mitred',
      'slabs',
      'unite',
      'offset',
      'oriented-tree',
      'region',
      'planner',
    ],
  },
  'render': {
    'dependencies': render_dep,
    'names': [
      'camera',
      'display',
      'renderer',
    ],
  },
  'model': {
    'dependencies': model_dep,
    'names': [
      'step-cut',
      'arranging',
      'document',
      'export',
      'import',
      'machines',
      'orienting',
      'offset-steps',
      'project',
      'replay',
      'splitting',
      'slicing',
    ],
  },
  'cli': {
    'dependencies': model_dep,
    'names': [
      'commands',
    ],
  },
  'formats': {
    'dependencies': formats_dep,
    'names': [
      '3mf',
      'mesh-writing',
      'obj',
      'output',
      'stl',
      'layer-file',
    ],
  },
}

foreach suite, group : suites
  foreach name : group['names']
    program = executable(
      'test-@0@-@1@'.format(suite, name),
      suite / 'test-@0@.c'.format(name),
      dependencies: [support_dep, group['dependencies']],
    )
    test(name, program, suite: suite, env: test_env, depends: kerf_cli, protocol: 'tap', timeout: 300)
  endforeach
endforeach

subdir('app')
subdir('bench')
subdir('project')
subdir('fuzz')

formats_sources = files(
  'kerf-output.c',
  'kerf-source.c',
)

formats_private_deps = [dependency('libarchive'), dependency('expat')]

formats_dep = declare_dependency(
  link_with: static_library('kerf-formats', formats_sources, dependencies: [core_dep, formats_private_deps]),
  include_directories: '.',
  dependencies: core_dep,
)

formats_sources = files('kerf-format-list.c')
subdir('drawing')
subdir('io')
subdir('layers')
subdir('mesh')

formats_deps = [core_dep, dependency('pangocairo')]
formats_private_deps = [dependency('libarchive'), dependency('expat')]

formats_dep = declare_dependency(
  link_with: static_library('kerf-formats', formats_sources, dependencies: formats_deps + formats_private_deps),
  include_directories: '.',
  dependencies: formats_deps,
)

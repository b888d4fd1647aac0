formats_sources = files(
  'kerf-folder.c',
  'kerf-lines.c',
  'kerf-map-file.c',
  'kerf-map-plot.c',
  'kerf-mesh-file.c',
  'kerf-output.c',
  'kerf-pending.c',
  'kerf-reading.c',
  'kerf-source.c',
  'kerf-stl-read-binary.c',
  'kerf-stl-read-text.c',
  'kerf-stl-write.c',
  'kerf-text.c',
)

formats_deps = [core_dep, dependency('pangocairo')]
formats_private_deps = [dependency('libarchive'), dependency('expat')]

formats_dep = declare_dependency(
  link_with: static_library('kerf-formats', formats_sources, dependencies: formats_deps + formats_private_deps),
  include_directories: '.',
  dependencies: formats_deps,
)

formats_sources = files(
  'kerf-3mf-build.c',
  'kerf-3mf-model.c',
  'kerf-3mf-read.c',
  'kerf-3mf-settings.c',
  'kerf-3mf-write.c',
  'kerf-folder.c',
  'kerf-lines.c',
  'kerf-map-file.c',
  'kerf-map-plot.c',
  'kerf-mesh-file.c',
  'kerf-obj-materials.c',
  'kerf-obj-read.c',
  'kerf-obj-write.c',
  'kerf-output.c',
  'kerf-reading.c',
  'kerf-source.c',
  'kerf-stl-read-binary.c',
  'kerf-stl-read-text.c',
  'kerf-stl-write.c',
  'kerf-text.c',
  'kerf-xml.c',
  'kerf-zip-read.c',
  'kerf-zip-write.c',
  'kerf-common-layers-read.c',
  'kerf-common-layers-write.c',
  'kerf-layer-file.c',
  'kerf-layer-reader.c',
  'kerf-slc.c',
  'kerf-slc-text.c',
  'kerf-svg.c',
)

formats_deps = [core_dep, dependency('pangocairo')]
formats_private_deps = [dependency('libarchive'), dependency('expat')]

formats_dep = declare_dependency(
  link_with: static_library('kerf-formats', formats_sources, dependencies: formats_deps + formats_private_deps),
  include_directories: '.',
  dependencies: formats_deps,
)

formats_sources += files(
  'kerf-common-layers.c',
  'kerf-gcode.c',
  'kerf-layer-conversion.c',
  'kerf-layer-file.c',
  'kerf-layer-reader.c',
  'kerf-layer-writer.c',
  'kerf-slc-text.c',
  'kerf-slc.c',
  'kerf-svg.c',
)

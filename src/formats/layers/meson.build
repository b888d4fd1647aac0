formats_sources += files(
  'kerf-common-layers-read.c',
  'kerf-common-layers-write.c',
  'kerf-gcode.c',
  'kerf-layer-file.c',
  'kerf-layer-reader.c',
  'kerf-layer-shares.c',
  'kerf-layer-writer.c',
  'kerf-slc-text.c',
  'kerf-slc.c',
  'kerf-svg.c',
)

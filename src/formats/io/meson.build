formats_sources += files(
  'kerf-folder.c',
  'kerf-format.c',
  'kerf-lines.c',
  'kerf-output.c',
  'kerf-path.c',
  'kerf-source.c',
  'kerf-text.c',
  'kerf-xml.c',
  'kerf-zip-read.c',
  'kerf-zip-write.c',
)

core_sources += files(
  'batches.c',
  'gridded.c',
  'offset.c',
  'slabs.c',
  'solid.c',
  'stitch.c',
)

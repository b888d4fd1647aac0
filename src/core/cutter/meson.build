core_sources += files(
  'cap.c',
  'cutter.c',
  'drill.c',
  'facets.c',
  'joint-fit.c',
  'joint.c',
  'pieces.c',
  'solid-index.c',
)

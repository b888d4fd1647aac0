core_sources += files(
  'groups.c',
  'repair-cracks.c',
  'repair-faces.c',
  'repair-holes.c',
  'repair-report.c',
  'repair-shells.c',
  'repair.c',
  'span.c',
)

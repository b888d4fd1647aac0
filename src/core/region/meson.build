core_sources += files(
  'loops.c',
  'region-buffer.c',
  'region-geos.c',
  'region-resolve.c',
  'region-tree.c',
  'region-trim.c',
  'region-widen.c',
  'region.c',
)

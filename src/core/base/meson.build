core_sources += files(
  'box-tree.c',
  'colour.c',
  'duration.c',
  'error.c',
  'job.c',
  'map.c',
  'memory.c',
  'name.c',
  'number.c',
  'parallel.c',
  'param.c',
  'transform.c',
)

core_sources += files(
  'error.c',
  'job.c',
  'memory.c',
  'number.c',
  'parallel.c',
  'transform.c',
)

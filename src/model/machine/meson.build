model_sources += files(
  'kerf-bed.c',
  'kerf-machine-list.c',
  'kerf-machine.c',
)

core_sources += files(
  'beam.c',
  'candidates.c',
  'choose.c',
  'estimate.c',
  'node.c',
  'sketch.c',
  'split.c',
  'trial.c',
)

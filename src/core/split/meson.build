core_sources += files(
  'anchor.c',
  'beam.c',
  'candidates.c',
  'choose.c',
  'estimate.c',
  'node.c',
  'sketch.c',
  'split.c',
  'trial.c',
)

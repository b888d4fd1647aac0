model_sources += files(
  'kerf-document.c',
  'kerf-history.c',
  'kerf-origin.c',
  'kerf-replay.c',
  'kerf-saved-step.c',
  'kerf-step-kinds.c',
)

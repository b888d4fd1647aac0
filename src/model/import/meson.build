model_sources += files(
  'kerf-example.c',
  'kerf-repair-record.c',
  'kerf-step-import.c',
)

model_sources += files(
  'kerf-json.c',
  'kerf-locale.c',
  'kerf-record.c',
  'kerf-units.c',
)

app_sources += files(
  'kerf-autosave.c',
  'kerf-exporter.c',
  'kerf-fit-checker.c',
  'kerf-import-edit.c',
  'kerf-machine-store.c',
  'kerf-project-file.c',
  'kerf-selection.c',
  'kerf-session.c',
)

app_sources += files(
  'kerf-canvas.c',
  'kerf-confirm.c',
  'kerf-file-chooser.c',
  'kerf-length-list.c',
  'kerf-quantity.c',
  'kerf-recent.c',
  'kerf-settings.c',
  'kerf-worker.c',
)

app_sources += files(
  'kerf-body-details.c',
  'kerf-body-model.c',
  'kerf-body-row.c',
  'kerf-machine-dialog.c',
  'kerf-machine-picker.c',
  'kerf-sidebar.c',
  'kerf-step-list.c',
)

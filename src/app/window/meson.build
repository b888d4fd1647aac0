app_sources += files(
  'kerf-export-dialog.c',
  'kerf-tools.c',
  'kerf-units-prompt.c',
  'kerf-window-actions.c',
  'kerf-window-export.c',
  'kerf-window-opening.c',
  'kerf-window-parts.c',
  'kerf-window-saving.c',
  'kerf-window.c',
  'kerf-workbench.c',
)

app_sources += files(
  'kerf-cut-actions.c',
  'kerf-cut-editor.c',
  'kerf-cut-plan.c',
  'kerf-cut-pointer.c',
  'kerf-draw-pieces.c',
  'kerf-draw-planes.c',
  'kerf-piece-group.c',
  'kerf-plane-handles.c',
  'kerf-plane-pages.c',
)

app_sources += files(
  'kerf-cut-actions.c',
  'kerf-cut-plan.c',
  'kerf-cut-pointer.c',
  'kerf-dowel-page.c',
  'kerf-draw-pieces.c',
  'kerf-draw-planes.c',
  'kerf-joint-page.c',
  'kerf-piece-group.c',
  'kerf-plane-handles.c',
  'kerf-position-page.c',
)

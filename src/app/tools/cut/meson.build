app_sources += files(
  'kerf-cut-plan.c',
  'kerf-dowel-page.c',
  'kerf-joint-page.c',
  'kerf-piece-group.c',
  'kerf-plane-handles.c',
  'kerf-position-page.c',
)

app_sources += files(
  'kerf-layer-bar.c',
  'kerf-layer-drawing.c',
  'kerf-layer-source.c',
  'kerf-layer-view.c',
  'kerf-plan-curve.c',
  'kerf-plan-form.c',
  'kerf-problem-list.c',
  'kerf-slice-files.c',
  'kerf-slice-scene.c',
  'kerf-slice-tool.c',
)

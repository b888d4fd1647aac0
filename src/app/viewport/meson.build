app_sources += files(
  'kerf-axis-gizmo.c',
  'kerf-compositing.c',
  'kerf-handles.c',
  'kerf-navigator.c',
  'kerf-repair-marks.c',
  'kerf-ruler.c',
  'kerf-viewport-input.c',
  'kerf-viewport-labels.c',
  'kerf-viewport.c',
)

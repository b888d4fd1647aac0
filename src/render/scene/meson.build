render_sources += files(
  'kerf-background.c',
  'kerf-camera.c',
  'kerf-scene.c',
  'kerf-strokes.c',
)

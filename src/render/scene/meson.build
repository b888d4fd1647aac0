render_sources += files(
  'kerf-camera.c',
  'kerf-scene.c',
  'kerf-strokes.c',
)

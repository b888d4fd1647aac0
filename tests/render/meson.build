programs = [
  'cache/test-display.c',
  'gl/test-renderer.c',
  'scene/test-camera.c',
]

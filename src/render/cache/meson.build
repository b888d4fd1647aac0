render_sources += files(
  'kerf-lod.c',
  'kerf-display-mesh.c',
  'kerf-display-cache.c',
  'kerf-pick.c',
  'kerf-prepared-scene.c',
  'kerf-surface.c',
)

render_sources += files(
  'kerf-bed-strokes.c',
  'kerf-framebuffer.c',
  'kerf-lookup.c',
  'kerf-pace.c',
  'kerf-pass-solids.c',
  'kerf-pass.c',
  'kerf-programs.c',
  'kerf-renderer.c',
  'kerf-specks.c',
  'kerf-uploads.c',
)

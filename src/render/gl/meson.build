render_sources += files(
  'kerf-framebuffer.c',
  'kerf-frame-timer.c',
  'kerf-pass-solids.c',
  'kerf-pass.c',
  'kerf-programs.c',
  'kerf-renderer.c',
  'kerf-pass-impostors.c',
  'kerf-uploads.c',
)

core_sources += files(
  'dome.c',
  'junction-rails.c',
  'junction-seams.c',
  'mitred.c',
)

core_sources += files(
  'convex.c',
)

core_sources += files(
  'islands.c',
  'plan.c',
  'profile.c',
  'section.c',
  'slicer.c',
  'stack.c',
  'stair-error.c',
  'staircase.c',
)

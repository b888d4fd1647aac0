core_sources += files(
  'depth.c',
  'deviation.c',
  'faces.c',
  'field.c',
  'proof.c',
)

programs = [
  'io/test-format.c',
  'io/test-output.c',
  'layers/test-layer-file.c',
  'mesh/test-3mf.c',
  'mesh/test-mesh-writing.c',
  'mesh/test-obj.c',
  'mesh/test-stl.c',
]

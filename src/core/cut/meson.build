core_sources += files(
  'contacts.c',
  'cut.c',
  'divide.c',
  'dowels.c',
  'engrave.c',
  'faces.c',
  'overlap.c',
  'pockets.c',
)

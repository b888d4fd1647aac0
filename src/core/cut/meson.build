core_sources += files(
  'contacts.c',
  'cut.c',
  'divide.c',
  'dowels.c',
  'engrave.c',
  'faces.c',
  'groups.c',
  'overlap.c',
  'pockets.c',
)

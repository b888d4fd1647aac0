core_sources += files(
  'contacts.c',
  'cut.c',
  'divide.c',
  'dowels.c',
  'engrave.c',
  'faces.c',
  'joint-edit.c',
  'overlap.c',
  'room.c',
)

formats_sources += files(
  'kerf-guide-figures.c',
  'kerf-guide.c',
  'kerf-map-file.c',
  'kerf-map-plot.c',
  'kerf-picture.c',
  'kerf-pdf.c',
)

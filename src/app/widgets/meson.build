app_sources += files(
  'kerf-banner.c',
  'kerf-build-list.c',
  'kerf-figure-row.c',
  'kerf-form.c',
  'kerf-legend.c',
  'kerf-number-row.c',
  'kerf-view-pair.c',
)

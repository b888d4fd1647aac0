model_sources += files(
  'kerf-opening.c',
  'kerf-project-archive.c',
  'kerf-project-store.c',
  'kerf-project.c',
  'kerf-recovery.c',
)

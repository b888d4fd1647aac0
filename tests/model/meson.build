programs = [
  'arrange/test-arranging.c',
  'cut/test-step-cut.c',
  'document/test-export.c',
  'history/test-document.c',
  'history/test-replay.c',
  'import/test-import.c',
  'machine/test-machines.c',
  'offset/test-offset-steps.c',
  'project/test-project.c',
  'workflows/test-orienting.c',
  'workflows/test-slicing.c',
  'workflows/test-splitting.c',
]

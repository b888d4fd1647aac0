cli_sources = files(
  'kerf-call.c',
  'kerf-commands.c',
  'kerf-cut-command.c',
  'kerf-cutting.c',
  'kerf-info-command.c',
  'kerf-input.c',
  'kerf-machines-command.c',
  'kerf-orient-command.c',
  'kerf-progress-bar.c',
  'kerf-run-command.c',
  'kerf-usage.c',
  'main.c',
)

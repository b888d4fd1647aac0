cli_sources = files('kerf-usage.c', 'main.c')
subdir('call')
subdir('commands')

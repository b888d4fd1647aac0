# Each layer is a library that sees only the headers of those it depends on:
# app -> render, model -> formats -> core, and cli -> model.
subdir('core')
subdir('formats')
subdir('model')
subdir('cli')
subdir('render')
subdir('app')

kerf_cli = executable('kerf-cli', cli_sources, dependencies: model_dep, install: true)
kerf = executable('kerf', 'app/main.c', dependencies: app_dep, install: true)

# Each layer is a library that sees only the headers of those it depends on:
# app -> render, model -> formats -> core, and cli -> model.
subdir('core')
subdir('formats')
subdir('model')
subdir('cli')
subdir('render')
subdir('app')

kerf_cli = executable('kerf-cli', cli_sources, include_directories: 'cli', dependencies: model_dep, install: true)
kerf = executable('kerf', 'app/main.c', dependencies: app_dep, install: true)

manual_page = custom_target(
  input: '../data/kerf-cli.1.in',
  output: 'kerf-cli.1',
  command: [find_program('../build-aux/make-manual-page'), kerf_cli, '@INPUT@'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)

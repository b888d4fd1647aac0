model_sources = []
subdir('arrange')
subdir('base')
subdir('cut')
subdir('document')
subdir('history')
subdir('import')
subdir('machine')
subdir('offset')
subdir('project')
subdir('solid')
subdir('workflows')

json_dep = dependency('json-glib-1.0', version: '>= 1.6')
model_deps = [formats_dep, json_dep]

model_dep = declare_dependency(
  link_with: static_library('kerf-model', model_sources, dependencies: model_deps),
  include_directories: '.',
  dependencies: model_deps,
)

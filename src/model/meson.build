model_sources = files(
  'kerf-bed.c',
  'kerf-body-group.c',
  'kerf-body.c',
  'kerf-document.c',
  'kerf-example.c',
  'kerf-export.c',
  'kerf-history.c',
  'kerf-json.c',
  'kerf-locale.c',
  'kerf-machine-list.c',
  'kerf-machine.c',
  'kerf-orienting.c',
  'kerf-project.c',
  'kerf-record.c',
  'kerf-splitting.c',
  'kerf-stage.c',
  'kerf-step-cut.c',
  'kerf-step-edit.c',
  'kerf-step-hollow.c',
  'kerf-step-import.c',
  'kerf-step-kinds.c',
  'kerf-step-offset.c',
  'kerf-step-orient.c',
  'kerf-step-pack.c',
  'kerf-step-transform.c',
  'kerf-step.c',
  'kerf-stored-mesh.c',
  'kerf-uninstalled.c',
  'kerf-units.c',
  'kerf-slicing.c',
  'kerf-slicing-3mf.c',
)

json_dep = dependency('json-glib-1.0', version: '>= 1.6')
model_deps = [formats_dep, json_dep]

model_dep = declare_dependency(
  link_with: static_library('kerf-model', model_sources, dependencies: model_deps),
  include_directories: '.',
  dependencies: model_deps,
)

app_sources = files(
  'kerf-axis-gizmo.c',
  'kerf-banner.c',
  'kerf-cut-plan.c',
  'kerf-figure-row.c',
  'kerf-file-chooser.c',
  'kerf-number-row.c',
  'kerf-quantity.c',
  'kerf-session.c',
  'kerf-settings.c',
  'kerf-dowel-page.c',
  'kerf-joint-page.c',
  'kerf-piece-group.c',
  'kerf-plane-handles.c',
  'kerf-position-page.c',
  'kerf-split-actions.c',
  'kerf-split-parts.c',
  'kerf-split-planes.c',
  'kerf-split-pointer.c',
  'kerf-split-tool.c',
  'kerf-tool.c',
  'kerf-tools.c',
  'kerf-viewport-input.c',
  'kerf-viewport-labels.c',
  'kerf-viewport.c',
  'kerf-worker.c',
)

toolkit_dep = declare_dependency(
  compile_args: [
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
    '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  ],
  dependencies: [dependency('gtk4', version: '>= 4.8'), dependency('libadwaita-1', version: '>= 1.2')],
)
app_deps = [model_dep, render_dep, toolkit_dep]

ui_resources = gnome.compile_resources(
  'kerf-ui-resources',
  meson.project_source_root() / 'ui' / 'kerf.gresource.xml',
  source_dir: meson.project_source_root() / 'ui',
  c_name: 'kerf_ui',
)

app_dep = declare_dependency(
  link_with: static_library('kerf-app', app_sources, dependencies: app_deps),
  # Nothing refers to the resources, which register themselves.
  link_whole: static_library('kerf-ui', ui_resources, dependencies: core_dep),
  include_directories: '.',
  dependencies: app_deps,
)

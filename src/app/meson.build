fs = import('fs')
ui_dir = meson.project_source_root() / 'ui'
ui_resources = gnome.compile_resources('kerf-ui', ui_dir / 'kerf.gresource.xml', source_dir: ui_dir, c_name: 'kerf_ui')

app_sources = files('kerf-application.c')
foreach folder : [
  'base',
  'session',
  'sidebar',
  'tool',
  'tools/cut',
  'tools/offset',
  'tools/orient',
  'tools/place',
  'tools/slice',
  'tools/solid',
  'tools/split',
  'viewport',
  'widgets',
  'window',
]
  subdir(folder)
  templates = ui_dir / folder / 'templates.gresource.xml'
  if fs.exists(templates)
    name = 'kerf_ui_' + folder.underscorify()
    ui_resources += gnome.compile_resources(name, templates, source_dir: ui_dir / folder, c_name: name)
  endif
endforeach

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

app_dep = declare_dependency(
  link_with: static_library('kerf-app', app_sources, dependencies: app_deps),
  # Nothing refers to the resources, which register themselves.
  link_whole: static_library('kerf-ui', ui_resources, dependencies: core_dep),
  include_directories: '.',
  dependencies: app_deps,
)

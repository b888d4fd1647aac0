render_sources = []
subdir('cache')
subdir('gl')
subdir('scene')

shader_dir = meson.project_source_root() / 'shaders'
render_sources += gnome.compile_resources(
  'kerf-shaders',
  shader_dir / 'shaders.gresource.xml',
  source_dir: shader_dir,
  c_name: 'kerf_shaders',
)

render_deps = [core_dep, dependency('epoxy', version: '>= 1.5'), dependency('cglm', version: '>= 0.8', include_type: 'system')]

# It comes without a pkg-config file.
render_private_deps = [cc.find_library('meshoptimizer', has_headers: 'meshoptimizer.h')]

render_dep = declare_dependency(
  link_with: static_library('kerf-render', render_sources, dependencies: render_deps + render_private_deps),
  include_directories: '.',
  dependencies: render_deps,
)

render_sources = files(
  'kerf-camera.c',
  'kerf-colour.c',
  'kerf-scene.c',
  'kerf-strokes.c',
)

render_deps = [core_dep]

render_dep = declare_dependency(
  link_with: static_library('kerf-render', render_sources, dependencies: render_deps),
  include_directories: '.',
  dependencies: render_deps,
)

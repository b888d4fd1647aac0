core_sources = []
subdir('base')
subdir('planar')
subdir('mesh')
subdir('cut')
subdir('split')
subdir('slice')
subdir('orient')
subdir('offset')

core_deps = [cc.find_library('m'), dependency('threads'), dependency('gio-2.0', version: '>= 2.74')]
core_private_deps = [
  dependency('geos', version: '>= 3.11', include_type: 'system'),
  dependency('qhull_r', include_type: 'system'),
]

core_dep = declare_dependency(
  link_with: static_library('kerf-core', core_sources, dependencies: core_deps + core_private_deps),
  include_directories: '.',
  dependencies: core_deps,
)

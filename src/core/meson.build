core_sources = []
subdir('assembly')
subdir('base')
subdir('cut')
subdir('cutter')
subdir('hollow')
subdir('layer-plan')
subdir('mesh')
subdir('offset')
subdir('offset/field')
subdir('offset/grid')
subdir('offset/mitre')
subdir('offset/normals')
subdir('offset/simplify')
subdir('orient')
subdir('orient/measure')
subdir('pack')
subdir('planar')
subdir('query')
subdir('region')
subdir('repair')
subdir('slice')
subdir('solid')
subdir('split')
subdir('toolpath')

core_deps = [cc.find_library('m'), dependency('threads'), dependency('gio-2.0', version: '>= 2.74')]
core_private_deps = [
  dependency('geos', version: '>= 3.11', include_type: 'system'),
  dependency('gmp', version: '>= 6.2', include_type: 'system'),
  dependency('qhull_r', include_type: 'system'),
]

core_dep = declare_dependency(
  link_with: static_library('kerf-core', core_sources, dependencies: core_deps + core_private_deps),
  include_directories: '.',
  dependencies: core_deps,
)

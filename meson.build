project(
  'kerf',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=release'],
)

app_id = 'io.github.kerf3d.Kerf'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-missing-field-initializers',
    '-Wno-unused-parameter',
    '-Werror=implicit-function-declaration',
    '-Werror=incompatible-pointer-types',
    # Results must not depend on whether the processor can fuse a multiply and an add.
    '-ffp-contract=off',
    '-fno-math-errno',
  ),
  '-D_GNU_SOURCE',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DG_LOG_DOMAIN="Kerf"',
  '-DGETTEXT_PACKAGE="kerf"',
  '-DKERF_APP_ID="@0@"'.format(app_id),
  '-DKERF_VERSION="@0@"'.format(meson.project_version()),
  '-DKERF_LOCALE_DIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  '-DKERF_DEBUG=@0@'.format((get_option('debug') or get_option('b_sanitize') != 'none').to_int()),
  language: 'c',
)

if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', '-fno-sanitize-recover=all', language: 'c')
endif

subdir('data')
subdir('src')
subdir('po')
if get_option('tests')
  subdir('tests')
endif

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: true,
  update_desktop_database: true,
  update_mime_database: true,
)

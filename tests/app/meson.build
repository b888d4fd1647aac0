# Looked up when a test runs, so that a missing display fails the test instead of hiding it.
launcher = find_program('env')

app_env = test_env
app_env.set('GSETTINGS_SCHEMA_DIR', meson.project_build_root() / 'data')
app_env.set('GDK_BACKEND', 'x11')
app_env.set('GIO_USE_VFS', 'local')
app_env.set('GTK_A11Y', 'test')
app_env.set('ADW_DISABLE_PORTAL', '1')

# Fontconfig and the OpenGL driver leak, the latter from a module that no suppression can name.
# These tests check instead that the window and its session are finalised.
display_env = app_env
display_env.set('LSAN_OPTIONS', 'detect_leaks=0')

# Whether each needs a display, which is then a private one.
app_tests = {
  'access': true,
  'cut-plan': false,
  'haste': true,
  'orient-tool': true,
  'offset-tool': true,
  'plane-handles': false,
  'project-file': false,
  'quantity': false,
  'ruler': false,
  'session': false,
  'slice-tool': true,
  'split-tool': true,
  'viewport': true,
  'window': true,
  'worker': false,
}

foreach name, needs_display : app_tests
  program = executable('test-app-' + name, 'test-@0@.c'.format(name), dependencies: [support_dep, app_dep])
  if not needs_display
    test(name, program, suite: 'app', env: app_env, depends: compiled_schema, protocol: 'tap')
  else
    test(
      name,
      launcher,
      args: ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1280x800x24 -nolisten tcp', program],
      suite: 'app',
      env: display_env,
      depends: compiled_schema,
      protocol: 'tap',
      timeout: 300,
    )
  endif
endforeach

# The journey and the manual's pictures work the window with real pointer events.
gtk_x11_dep = dependency('gtk4-x11', required: false)
if gtk_x11_dep.found()
  user_deps = [support_dep, app_dep, gtk_x11_dep]
  user_library = static_library('kerf-journey-user', 'journey-user.c', dependencies: user_deps)
  executable('journey-pictures', 'journey-pictures.c', link_with: user_library, dependencies: user_deps)
  foreach name : ['journey', 'journey-mouse']
    program = executable(name, name + '.c', link_with: user_library, dependencies: user_deps)
    test(
      name,
      launcher,
      args: ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1024x640x24 -nolisten tcp', 'dbus-run-session', program],
      suite: 'journey',
      env: display_env,
      depends: [compiled_schema, kerf_cli],
      protocol: 'tap',
      timeout: 900,
    )
  endforeach
endif

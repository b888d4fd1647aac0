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
  'base/test-quantity.c': false,
  'base/test-worker.c': false,
  'session/test-project-file.c': false,
  'session/test-session.c': false,
  'tool/test-step-tool.c': true,
  'tools/cut/test-cut-plan.c': false,
  'tools/cut/test-plane-handles.c': false,
  'tools/offset/test-offset-tool.c': true,
  'tools/orient/test-orient-tool.c': true,
  'tools/slice/test-slice-tool.c': true,
  'tools/solid/test-solid-tools.c': true,
  'tools/split/test-split-tool.c': true,
  'viewport/test-navigator.c': false,
  'viewport/test-ruler.c': false,
  'viewport/test-viewport.c': true,
  'widgets/test-form.c': true,
  'window/test-access.c': true,
  'window/test-haste.c': true,
  'window/test-window.c': true,
}

foreach source, needs_display : app_tests
  name = fs.stem(source).substring(5)
  program = executable('test-app-' + name, source, name == 'step-tool' ? test_step_kinds : [], dependencies: [support_dep, app_dep])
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

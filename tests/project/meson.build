scripts = {
  'desktop-files': [desktop_file, metainfo_file, mime_file],
  'includes': [],
  'manual': [kerf_cli, manual_page],
  'setup': [],
  'translations': [kerf_cli, translations],
}

foreach name, arguments : scripts
  test(name, find_program('test-' + name), args: arguments, suite: 'project', env: test_env, protocol: 'tap', timeout: 300)
endforeach

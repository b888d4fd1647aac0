# `meson test --benchmark --verbose` runs these. They print figures and judge nothing.

bench_jobs = executable('bench-jobs', 'bench-jobs.c', dependencies: [support_dep, model_dep])
foreach size : ['usual', 'large', 'awkward']
  benchmark('jobs-' + size, bench_jobs, args: [kerf_cli, size], timeout: 0)
endforeach

bench_window = executable('bench-window', 'bench-window.c', dependencies: [support_dep, app_dep])
xvfb_run = find_program('xvfb-run', required: false)
if xvfb_run.found()
  foreach part : ['frames', 'memory', 'bodies']
    benchmark(
      'window-' + part,
      xvfb_run,
      args: ['--auto-servernum', '--server-args=-screen 0 1280x800x24 -nolisten tcp', bench_window, part],
      env: app_env,
      depends: compiled_schema,
      timeout: 0,
    )
  endforeach
endif

benchmark('plans', executable('bench-plans', 'bench-plans.c', dependencies: support_dep))
benchmark('normals', executable('bench-normals', 'bench-normals.c', dependencies: support_dep), timeout: 0)

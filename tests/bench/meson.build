# `meson test --benchmark --verbose` runs these. They print figures and judge nothing.

bench_jobs = executable('bench-jobs', 'bench-jobs.c', dependencies: [support_dep, model_dep])
foreach size : ['usual', 'large', 'awkward']
  benchmark('jobs-' + size, bench_jobs, args: [kerf_cli, size], timeout: 0)
endforeach

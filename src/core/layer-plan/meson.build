core_sources += files(
  'orthogonal-array.c',
  'plan-cusp.c',
  'plan-priced.c',
  'plan-table.c',
  'plan-taguchi.c',
  'planner-choose.c',
  'planner.c',
  'sequence.c',
)

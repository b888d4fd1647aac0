#include "call/kerf-report.h"
#include "call/kerf-writing.h"
#include "commands/kerf-commands.h"
#include "import/kerf-example.h"

static gboolean
write_example (KerfCall *call, GError **error)
{
  g_autoptr (KerfMesh) mesh = kerf_example_new_mesh ();
  g_autoptr (GPtrArray) bodies = kerf_bodies_new ();
  KerfVec3 size = kerf_box_size (mesh->box);

  g_ptr_array_add (bodies, kerf_body_new (kerf_example_get_name (), mesh));
  if (!kerf_call_write_file (call, bodies, call->files[0], &call->job, error))
    return FALSE;

  kerf_report_int (call, "triangles", mesh->n_triangles);
  kerf_report_numbers (call, "min", mesh->box.min.at, 3);
  kerf_report_numbers (call, "max", mesh->box.max.at, 3);
  /* Translators: a part's name, then its size. */
  kerf_call_say (call, _ ("%s: %s mm"), kerf_example_get_name (), kerf_call_size (call, size, 6));
  return TRUE;
}

static const KerfOption OPTIONS[] = {
  KERF_ASCII_OPTION,
  KERF_OVERWRITE_OPTION,
  { 0 },
};

const KerfCommand kerf_example_command = {
  .name = "example",
  .usage = "OUT",
  .summary = N_ ("Write the example part, a pump housing"),
  .min_files = 1,
  .max_files = 1,
  .options = { OPTIONS },
  .run = write_example,
};

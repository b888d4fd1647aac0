#include "call/kerf-writing.h"

#include "call/kerf-report.h"
#include "io/kerf-source.h"

const KerfOption kerf_output_options[] = {
  { "output", "OUT", N_ ("Where to write the result") },
  KERF_ASCII_OPTION,
  KERF_OVERWRITE_OPTION,
  { 0 },
};

gboolean
kerf_call_check_file (KerfCall *call, const char *path, GError **error)
{
  return kerf_export_check_path (path, kerf_call_has (call, "overwrite"), error);
}

gboolean
kerf_call_check_mesh_file (KerfCall *call, const char *path, GError **error)
{
  return kerf_export_check_mesh_path (path, kerf_call_has (call, "overwrite"), error);
}

gboolean
kerf_call_check_folder (KerfCall *call, const char *path, GError **error)
{
  for (guint i = 0; i < call->n_files; i++)
    kerf_source_note_input (call->files[i]);
  return kerf_folder_check (path, kerf_call_has (call, "overwrite"), error);
}

KerfExportOptions
kerf_call_export_options (const KerfCall *call)
{
  return (KerfExportOptions){ .ascii = kerf_call_has (call, "ascii"),
                              .overwrite = kerf_call_has (call, "overwrite") };
}

gboolean
kerf_call_write_file (KerfCall *call, const GPtrArray *bodies, const char *path, const KerfJob *job,
                      GError **error)
{
  KerfExportOptions options = kerf_call_export_options (call);

  options.allow_open = TRUE;
  if (!kerf_export_file (bodies, path, &options, job, error))
    return FALSE;
  for (guint i = 0; i < bodies->len; i++)
    {
      const KerfBody *body = bodies->pdata[i];

      if (!kerf_mesh_is_closed (body->mesh))
        kerf_call_warn (call, _ ("“%s” was written as an open surface, not as a solid."), body->name);
    }
  return TRUE;
}

GStrv
kerf_call_write_folder (KerfCall *call, const GPtrArray *bodies, const char *path, const KerfJob *job,
                        GError **error)
{
  KerfExportOptions options = kerf_call_export_options (call);

  return kerf_export_folder (bodies, path, &options, job, error);
}

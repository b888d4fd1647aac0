/* The formats whose readers and writers are still to come. */
#include "kerf-mesh-file-private.h"
#include "kerf-zip.h"
gboolean
kerf_zip_is_archive (const KerfSource *source)
{
  return FALSE;
}
gboolean
kerf_3mf_read (KerfReading *reading, GError **error)
{
  return kerf_fail (error, KERF_ERROR_FORMAT, "3MF is not read yet.");
}
gboolean
kerf_obj_read (KerfReading *reading, KerfText *text, GError **error)
{
  return kerf_fail (error, KERF_ERROR_FORMAT, "OBJ is not read yet.");
}
void
kerf_obj_write (KerfOutput *output, const GArray *objects, const KerfJob *job)
{
  g_error ("OBJ is not written yet.");
}
gboolean
kerf_3mf_write (KerfOutput *output, const GArray *objects, const KerfAttachment *attachments,
                const KerfJob *job, GError **error)
{
  return kerf_fail (error, KERF_ERROR_FORMAT, "3MF is not written yet.");
}

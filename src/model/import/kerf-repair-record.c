#include "import/kerf-repair-record.h"

#include "repair/repair-report.h"

#include <string.h>

typedef struct
{
  KerfRepairReport *report;
  KerfFlaw flaw;
} Finding;

/* A line's ends as six little-endian float32 in Base64: as JSON numbers, thousands of marks would take
 * longer to save and to copy than the mesh. */
static char *
encode_marks (const GArray *marks)
{
  g_autofree guint32 *words = kerf_new (guint32, 6 * marks->len);

  for (guint i = 0; i < 6 * marks->len; i++)
    {
      const KerfRepairMark *mark = &g_array_index (marks, KerfRepairMark, i / 6);
      float value = (float) (i % 6 < 3 ? mark->from : mark->to).at[i % 3];

      memcpy (&words[i], &value, sizeof value);
      words[i] = GUINT32_TO_LE (words[i]);
    }
  return g_base64_encode ((const guchar *) words, 6 * marks->len * sizeof *words);
}

static gboolean
decode_marks (const char *text, Finding *finding)
{
  gsize size;
  g_autofree guchar *bytes = g_base64_decode (text, &size);

  for (gsize first = 0; first + 24 <= size; first += 24)
    {
      KerfVec3 ends[2];

      for (int i = 0; i < 6; i++)
        {
          guint32 word;
          float value;

          memcpy (&word, bytes + first + 4 * i, sizeof word);
          word = GUINT32_FROM_LE (word);
          memcpy (&value, &word, sizeof value);
          if (!isfinite (value))
            return FALSE;
          ends[i / 3].at[i % 3] = value;
        }
      kerf_repair_report_mark (finding->report, finding->flaw, ends[0], ends[1]);
    }
  return size % 24 == 0;
}

static void
serialize_finding (KerfRecord *record, void *value)
{
  Finding *finding = value;
  gboolean reading = kerf_record_is_reading (record);
  g_autofree char *marks = reading ? NULL : encode_marks (finding->report->marks[finding->flaw]);

  kerf_record_uint (record, "count", &finding->report->counts[finding->flaw]);
  kerf_record_text (record, "marks", &marks);
  if (reading && marks != NULL && !decode_marks (marks, finding))
    kerf_record_reject (record, "marks");
}

void
kerf_repair_report_serialize (KerfRecord *record, void *value)
{
  KerfRepairReport *report = value;

  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    if (kerf_record_is_reading (record) || report->counts[flaw] > 0)
      kerf_record_object (record, kerf_flaw_get_key (flaw), serialize_finding, &(Finding){ report, flaw });
}

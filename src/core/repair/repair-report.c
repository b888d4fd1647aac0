#include "repair/repair-report.h"

#include "base/error.h"

KerfRepairReport *
kerf_repair_report_new (void)
{
  KerfRepairReport *report = g_atomic_rc_box_new0 (KerfRepairReport);

  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    report->marks[flaw] = g_array_new (FALSE, FALSE, sizeof (KerfRepairMark));
  return report;
}

KerfRepairReport *
kerf_repair_report_ref (const KerfRepairReport *report)
{
  return g_atomic_rc_box_acquire ((KerfRepairReport *) report);
}

static void
clear_report (gpointer data)
{
  KerfRepairReport *report = data;

  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    g_array_unref (report->marks[flaw]);
}

void
kerf_repair_report_unref (KerfRepairReport *report)
{
  g_atomic_rc_box_release_full (report, clear_report);
}

KerfRepairReport *
kerf_repair_report_transform (const KerfRepairReport *report, KerfTransform transform)
{
  KerfRepairReport *moved = kerf_repair_report_new ();

  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    {
      moved->counts[flaw] = report->counts[flaw];
      for (guint i = 0; i < report->marks[flaw]->len; i++)
        {
          KerfRepairMark mark = g_array_index (report->marks[flaw], KerfRepairMark, i);

          kerf_repair_report_mark (moved, flaw, kerf_transform_point (&transform, mark.from),
                                   kerf_transform_point (&transform, mark.to));
        }
    }
  return moved;
}

void
kerf_repair_report_add (KerfRepairReport *report, const KerfRepairReport *other)
{
  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    {
      GArray *marks = report->marks[flaw];

      report->counts[flaw] += other->counts[flaw];
      g_array_append_vals (marks, other->marks[flaw]->data,
                           MIN (other->marks[flaw]->len, KERF_MAX_REPAIR_MARKS - marks->len));
    }
}

void
kerf_repair_report_mark (KerfRepairReport *report, KerfFlaw flaw, KerfVec3 from, KerfVec3 to)
{
  KerfRepairMark mark = { from, to };

  if (report->marks[flaw]->len < KERF_MAX_REPAIR_MARKS)
    g_array_append_val (report->marks[flaw], mark);
}

gboolean
kerf_repair_report_is_empty (const KerfRepairReport *report)
{
  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    if (report->counts[flaw] > 0)
      return FALSE;
  return TRUE;
}

GStrv
kerf_repair_report_describe (const KerfRepairReport *report)
{
  GStrv sentences = g_new0 (char *, KERF_N_FLAWS + 1);
  guint count = 0;

  for (KerfFlaw flaw = 0; flaw < KERF_N_FLAWS; flaw++)
    if (report->counts[flaw] > 0)
      sentences[count++] = kerf_flaw_describe (flaw, report->counts[flaw]);
  return sentences;
}

char *
kerf_flaw_describe (KerfFlaw flaw, guint count)
{
  switch (flaw)
    {
    case KERF_FLAW_CRACK:
      return g_strdup_printf (ngettext ("Closed a hairline crack along %u edge.",
                                        "Closed hairline cracks along %u edges.", count),
                              count);
    case KERF_FLAW_COLLAPSED:
      return g_strdup_printf (ngettext ("Removed %u triangle that had collapsed to a line or a point.",
                                        "Removed %u triangles that had collapsed to a line or a point.",
                                        count),
                              count);
    case KERF_FLAW_DUPLICATE:
      return g_strdup_printf (
          ngettext ("Removed %u duplicate triangle.", "Removed %u duplicate triangles.", count), count);
    case KERF_FLAW_STRAY:
      return g_strdup_printf (ngettext ("Removed %u stray triangle that enclosed no material.",
                                        "Removed %u stray triangles that enclosed no material.", count),
                              count);
    case KERF_FLAW_FLIPPED:
      return g_strdup_printf (ngettext ("Turned %u triangle that faced the wrong way.",
                                        "Turned %u triangles that faced the wrong way.", count),
                              count);
    case KERF_FLAW_INSIDE_OUT:
      return g_strdup_printf (
          ngettext ("Turned %u shell that was inside out.", "Turned %u shells that were inside out.", count),
          count);
    case KERF_FLAW_HOLE:
      return g_strdup_printf (ngettext ("Filled %u hole.", "Filled %u holes.", count), count);
    case KERF_FLAW_CROSSING:
      return g_strdup_printf (ngettext ("Mended %u crossing, where triangles passed through each other.",
                                        "Mended %u crossings, where triangles passed through each other.",
                                        count),
                              count);
    case KERF_FLAW_OVERLAP:
      return g_strdup_printf (ngettext ("Mended %u overlap, where triangles lay on each other.",
                                        "Mended %u overlaps, where triangles lay on each other.", count),
                              count);
    case KERF_FLAW_BURIED:
      return g_strdup_printf (ngettext ("Merged %u buried shell into the material around it.",
                                        "Merged %u buried shells into the material around them.", count),
                              count);
    case KERF_FLAW_TOUCHING:
      return g_strdup_printf (ngettext ("Mended %u edge along which surfaces touched.",
                                        "Mended %u edges along which surfaces touched.", count),
                              count);
    case KERF_FLAW_SHARED_EDGE:
      return g_strdup_printf (
          ngettext ("Surfaces touch each other along %u edge, which was left as it is.",
                    "Surfaces touch each other along %u edges, which were left as they are.", count),
          count);
    default:
      return g_strdup_printf (ngettext ("%u edge remains open, so this is a surface and not a solid.",
                                        "%u edges remain open, so this is a surface and not a solid.", count),
                              count);
    }
}

const char *
kerf_flaw_get_key (KerfFlaw flaw)
{
  static const char *const keys[KERF_N_FLAWS] = {
    "cracked_edges",   "collapsed_triangles", "duplicate_triangles",
    "stray_triangles", "flipped_triangles",   "inside_out_shells",
    "holes",           "crossings",           "overlaps",
    "buried_shells",   "touching_edges",      "shared_edges",
    "open_edges",
  };

  return keys[flaw];
}

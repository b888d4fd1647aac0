/* A mesh whose edges all have two triangles, running opposite ways, needs only its shells classified. Any
 * other goes through the stages of repair-private.h, each of which touches only what is broken. */
#include "base/sets.h"
#include "mesh/twins.h"
#include "mesh/weld.h"
#include "repair/repair-private.h"

void
kerf_mender_forget_edges (KerfMender *mender)
{
  g_clear_pointer (&mender->edge_of, g_free);
  g_clear_pointer (&mender->surfaces, g_free);
  g_clear_pointer (&mender->edges.items, g_free);
  mender->edges.count = mender->edges.capacity = 0;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfMender, kerf_mender_forget_edges)

/* Half-edges are chained by their lesser vertex. Along one chain, the greater vertex tells the edge. */
gboolean
kerf_mender_find_edges (KerfMender *mender)
{
  if (kerf_job_is_cancelled (mender->job))
    return FALSE;
  if (mender->edge_of != NULL)
    return TRUE;

  size_t n_vertices = mender->faces->vertices.count, n_halves = mender->faces->corners.count;
  g_autofree guint32 *heads = kerf_new_indices (n_vertices);
  g_autofree guint32 *last_edge_to = kerf_new_indices (n_vertices);
  g_autofree guint32 *links = kerf_new (guint32, n_halves);

  for (guint32 half = 0; half < n_halves; half++)
    {
      guint32 lesser = MIN (kerf_mender_from (mender, half), kerf_mender_to (mender, half));

      links[half] = heads[lesser];
      heads[lesser] = half;
    }
  kerf_array_reserve (&mender->edges, n_halves / 2 + 1024);
  for (size_t v = 0; v < n_vertices; v++)
    {
      guint32 first_edge = mender->edges.count;

      if (kerf_job_is_cancelled_at (mender->job, v))
        return FALSE;
      for (guint32 half = heads[v], next; half != KERF_NONE; half = next)
        {
          guint32 *number =
              &last_edge_to[MAX (kerf_mender_from (mender, half), kerf_mender_to (mender, half))];

          if (*number == KERF_NONE || *number < first_edge)
            {
              *number = mender->edges.count;
              kerf_array_push (&mender->edges, (KerfEdge){ 0 });
            }

          KerfEdge *edge = &mender->edges.items[*number];

          *edge = (KerfEdge){ edge->uses + 1, edge->balance + kerf_mender_direction (mender, half),
                              edge->xor_of_halves ^ half };
          next = links[half];
          links[half] = *number;
        }
    }
  mender->edge_of = g_steal_pointer (&links);
  return TRUE;
}

static guint32 *
join_surfaces (const KerfMender *mender)
{
  guint32 *sets = kerf_sets_new (kerf_mender_count_triangles (mender));
  g_autofree guint32 *owners = kerf_new_indices (mender->edges.count);

  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    {
      guint32 *owner = &owners[mender->edge_of[half]];

      if (*owner == KERF_NONE)
        *owner = half / 3;
      else
        kerf_sets_join (sets, *owner, half / 3);
    }
  return sets;
}

guint32 *
kerf_mender_join_surfaces (KerfMender *mender)
{
  if (mender->surfaces == NULL)
    mender->surfaces = join_surfaces (mender);
  return kerf_copy (guint32, mender->surfaces, kerf_mender_count_triangles (mender));
}

guint32 *
kerf_mender_label_sheets (const KerfMender *mender, guint32 *out_n_sheets)
{
  guint32 *labels = kerf_sets_new (kerf_mender_count_triangles (mender));

  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    if (kerf_mender_mate (mender, half) < half && kerf_mender_edge (mender, half)->balance == 0)
      kerf_sets_join (labels, half / 3, kerf_mender_mate (mender, half) / 3);
  *out_n_sheets = kerf_sets_number (labels, kerf_mender_count_triangles (mender));
  return labels;
}

void
kerf_mender_mark_edge (KerfMender *mender, KerfFlaw flaw, guint32 half_edge)
{
  kerf_repair_report_mark (mender->report, flaw, kerf_mender_position (mender, half_edge),
                           kerf_mender_position (mender, kerf_edge_next (half_edge)));
}

void
kerf_mender_mark_triangle (KerfMender *mender, KerfFlaw flaw, guint32 triangle)
{
  for (guint32 k = 0; k < 3; k++)
    kerf_mender_mark_edge (mender, flaw, 3 * triangle + k);
}

gboolean
kerf_mender_drop (KerfMender *mender, const guint8 *dropped, KerfFlaw flaw)
{
  guint32 count = kerf_mender_count_triangles (mender), first_filled = count - mender->n_filled, kept = 0;
  guint32 *corners = mender->faces->corners.items;

  for (guint32 t = 0; t < count; t++)
    if (!dropped[t])
      {
        for (int k = 0; k < 3; k++)
          corners[3 * kept + k] = corners[3 * t + k];
        kept++;
      }
    else if (t >= first_filled)
      mender->n_filled--;
    else
      {
        mender->report->counts[flaw]++;
        kerf_mender_mark_triangle (mender, flaw, t);
      }
  if (kept == count)
    return FALSE;
  mender->faces->corners.count = 3 * (size_t) kept;
  kerf_mender_forget_edges (mender);
  return TRUE;
}

void
kerf_mender_drop_collapsed (KerfMender *mender)
{
  guint32 count = kerf_mender_count_triangles (mender);
  g_autofree guint8 *dropped = kerf_new (guint8, count);

  for (guint32 t = 0; t < count; t++)
    {
      const guint32 *at = mender->faces->corners.items + 3 * t;

      dropped[t] = (at[0] == at[1]) | (at[1] == at[2]) | (at[2] == at[0]);
    }
  kerf_mender_drop (mender, dropped, KERF_FLAW_COLLAPSED);
}

/* Lends the arrays of the mender's faces to a mesh, which owns only its twins and has no box. */
static gboolean
view_as_mesh (KerfMender *mender, KerfMesh *mesh, KerfEdgeCensus *out_census)
{
  const KerfBuilder *faces = mender->faces;

  kerf_mender_forget_edges (mender);
  g_free ((gpointer) mesh->twins);
  *mesh = (KerfMesh){ .n_vertices = faces->vertices.count,
                      .n_triangles = faces->corners.count / 3,
                      .vertices = faces->vertices.items,
                      .corners = faces->corners.items,
                      .box = kerf_box_empty () };
  mesh->twins = kerf_twins_find (mesh->vertices, mesh->n_vertices, mesh->corners, mesh->n_triangles,
                                 mender->job, out_census);
  mesh->n_open_edges = out_census->n_open;
  return !kerf_job_is_cancelled (mender->job);
}

static void
mend_surface (KerfMender *mender)
{
  KerfBox box = kerf_box_empty ();

  kerf_mender_drop_collapsed (mender);
  kerf_builder_drop_unused_vertices (mender->faces);
  for (size_t v = 0; v < mender->faces->vertices.count; v++)
    box = kerf_box_include (box, mender->faces->vertices.items[v]);
  mender->crack_width = kerf_box_crack_width (box);
  mender->seam_width = kerf_box_seam_width (box);

  /* Cracks hide duplicates, and duplicates hide cracks. */
  kerf_mender_close_cracks (mender);
  kerf_job_report (mender->job, 0.4);
  if (kerf_mender_drop_duplicates (mender))
    {
      kerf_mender_close_cracks (mender);
      kerf_mender_drop_duplicates (mender);
    }
  if (kerf_mender_sew_seams (mender))
    kerf_mender_drop_duplicates (mender);
  kerf_job_report (mender->job, 0.5);
  kerf_mender_align_faces (mender);
  kerf_mender_drop_fins (mender);
  kerf_mender_drop_copied_sheets (mender);
  kerf_job_report (mender->job, 0.7);
  kerf_mender_fill_holes (mender);
  kerf_builder_drop_unused_vertices (mender->faces);
}

static void
mend_shells (KerfMender *mender, guint8 *states, gboolean has_shared_edges)
{
  guint32 count = kerf_mender_count_triangles (mender), kept = 0;
  g_autofree guint8 *is_copy = kerf_new (guint8, count);

  for (guint32 t = 0; t < count; t++)
    {
      if (states[t] == KERF_SHELL_INSIDE_OUT)
        kerf_mender_flip (mender, t);
      is_copy[t] = states[t] == KERF_SHELL_COPY;
      if (!is_copy[t])
        states[kept++] = states[t] == KERF_SHELL_EMPTY;
    }
  kerf_mender_drop (mender, is_copy, KERF_FLAW_DUPLICATE);
  kerf_mender_drop (mender, states, KERF_FLAW_STRAY);

  /* A shell that was turned may have become a copy of one that it shares edges with. */
  if (has_shared_edges)
    kerf_mender_drop_copied_sheets (mender);
  kerf_builder_drop_unused_vertices (mender->faces);
}

static void
report_remaining (KerfMender *mender)
{
  if (!kerf_mender_find_edges (mender))
    return;
  for (guint32 half = 0; half < mender->faces->corners.count; half++)
    {
      KerfEdge *edge = kerf_mender_edge (mender, half);
      KerfFlaw flaw = edge->balance != 0 ? KERF_FLAW_OPEN_EDGE : KERF_FLAW_SHARED_EDGE;

      if (edge->balance != 0 || edge->uses > 2)
        {
          mender->report->counts[flaw]++;
          kerf_mender_mark_edge (mender, flaw, half);
          *edge = (KerfEdge){ 0 };
        }
    }
}

static void
mend (KerfMender *mender, KerfMesh *view)
{
  KerfEdgeCensus census;

  if (!view_as_mesh (mender, view, &census))
    return;

  /* Fewer than four triangles can be closed only by lying back to back. */
  if (census.n_open > 0 || census.n_shared > 0 || census.n_collapsed > 0 || census.n_unused > 0
      || view->n_triangles < 4)
    {
      g_free ((gpointer) g_steal_pointer (&view->twins));
      mend_surface (mender);
      if (!view_as_mesh (mender, view, &census))
        return;
    }
  kerf_job_report (mender->job, 0.9);

  g_autofree guint8 *states = kerf_repair_classify_shells (view, mender->report, mender->job);

  if (states != NULL)
    {
      mend_shells (mender, states, census.n_shared > 0);
      if (!view_as_mesh (mender, view, &census))
        return;
    }
  if (census.n_open > 0 || census.n_shared > 0)
    report_remaining (mender);
}

KerfMesh *
kerf_repair (KerfBuilder *faces, KerfRepairReport *report, const KerfJob *job, GError **error)
{
  g_auto (KerfMender) mender = { .faces = faces, .report = report, .job = job };
  KerfMesh view = { 0 };

  g_assert (faces->tags.count == 0);
  mend (&mender, &view);
  if (!kerf_job_check (job, error))
    {
      g_free ((gpointer) view.twins);
      kerf_builder_clear (faces);
      return NULL;
    }
  if (mender.n_filled > 0)
    kerf_builder_set_tags (faces, view.n_triangles - mender.n_filled, KERF_TAG_FILLED_HOLE);
  kerf_job_report (job, 1);
  return kerf_builder_take_mesh (faces, (guint32 *) view.twins);
}

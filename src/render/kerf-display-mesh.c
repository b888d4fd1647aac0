#include "kerf-display-mesh.h"

#define CREASE_ANGLE kerf_radians (32)

/* Reducing makes a smooth surface angular. */
#define REDUCED_CREASE_ANGLE kerf_radians (48)

/* Triangle counts. */
#define LEAST_WORTH_REDUCING 1500
#define MOST_FOR_COLLAPSING 250000

/* How many times lighter than a large mesh its stand-in and its next level are. */
#define ROUGH_REDUCTION 32
#define MERGING_REDUCTION 8

void
kerf_display_mesh_init_key (KerfDisplayMesh *key, const KerfItem *item, gboolean wires)
{
  KerfPaintKind kind = item->paint.kind;
  size_t count = kerf_paint_is_for_vertices (kind) ? item->mesh->n_vertices : item->mesh->n_triangles;

  *key = (KerfDisplayMesh){ .source.mesh = item->mesh, .wires = wires };
  if (kerf_paint_is_for_vertices (kind) || kerf_paint_is_for_triangles (kind))
    {
      g_return_if_fail (item->paint.data != NULL
                        && g_bytes_get_size (item->paint.data) == count * sizeof (guint32));
      key->paint = kind;
      key->source.paint = item->paint.data;
    }
}

guint
kerf_display_mesh_hash (gconstpointer key)
{
  const KerfDisplayMesh *display = key;

  return g_direct_hash (display->source.mesh) ^ 31 * g_direct_hash (display->source.paint);
}

gboolean
kerf_display_mesh_equal (gconstpointer a, gconstpointer b)
{
  const KerfDisplayMesh *one = a, *other = b;

  return one->source.mesh == other->source.mesh && one->source.paint == other->source.paint
         && one->paint == other->paint && one->wires == other->wires;
}

static KerfDetail
share_detail (const KerfDetail *detail)
{
  return (KerfDetail){ kerf_mesh_ref (detail->mesh),
                       detail->paint != NULL ? g_bytes_ref (detail->paint) : NULL };
}

KerfDisplayMesh *
kerf_display_mesh_new (const KerfDisplayMesh *key)
{
  KerfDisplayMesh *display = g_atomic_rc_box_new0 (KerfDisplayMesh);

  display->source = share_detail (&key->source);
  display->paint = key->paint;
  display->wires = key->wires;
  display->cancellable = g_cancellable_new ();
  return display;
}

KerfDisplayMesh *
kerf_display_mesh_ref (KerfDisplayMesh *display)
{
  return g_atomic_rc_box_acquire (display);
}

static void
clear_display_mesh (gpointer data)
{
  KerfDisplayMesh *display = data;

  kerf_detail_clear (&display->source);
  g_object_unref (display->cancellable);
  g_clear_pointer (&display->full, kerf_surface_unref);
  g_clear_pointer (&display->rough, kerf_surface_unref);
  g_clear_pointer (&display->rough_mesh, kerf_mesh_unref);
  g_clear_pointer (&display->creases, kerf_strokes_unref);
  for (guint i = 0; i < display->n_levels; i++)
    kerf_surface_unref (display->levels[i]);
  if (display->bvh != NULL)
    kerf_bvh_free (display->bvh);
}

void
kerf_display_mesh_unref (KerfDisplayMesh *display)
{
  g_atomic_rc_box_release_full (display, clear_display_mesh);
}

static KerfSurface *
make_surface (const KerfDisplayMesh *display, const KerfDetail *detail, KerfStrokes *creases)
{
  KerfJob job = kerf_job_make (display->cancellable, NULL);
  KerfSurfaceOptions options = {
    .paint = display->paint,
    .data = detail->paint != NULL ? g_bytes_get_data (detail->paint, NULL) : NULL,
    .crease_angle = detail == &display->source ? CREASE_ANGLE : REDUCED_CREASE_ANGLE,
    .wires = display->wires,
  };

  return kerf_surface_new (detail->mesh, &options, creases, &job);
}

static void
make_bvh (KerfDisplayMesh *display)
{
  KerfJob job = kerf_job_make (display->cancellable, NULL);

  if (display->source.mesh->n_triangles > 0)
    display->bvh = kerf_bvh_new (display->source.mesh, &job);
}

static void
add_level (KerfDisplayMesh *display, KerfSurface *surface)
{
  if (surface == NULL)
    return;
  display->levels[display->n_levels] = surface;
  display->n_levels++;
}

static void
make_levels (KerfDisplayMesh *display)
{
  g_auto (KerfDetail) detail = share_detail (&display->source);

  while (detail.mesh->n_triangles >= LEAST_WORTH_REDUCING && display->n_levels < KERF_MAX_LEVELS
         && !g_cancellable_is_cancelled (display->cancellable))
    {
      guint32 before = detail.mesh->n_triangles, enough = 0.7 * before;
      guint32 wanted = before > MOST_FOR_COLLAPSING ? before / MERGING_REDUCTION : 2 * before / 5;
      KerfDetail reduced = kerf_detail_reduce (&detail, display->paint, wanted, before > MOST_FOR_COLLAPSING);

      /* Holes and separate shells cannot be collapsed away. */
      if (reduced.mesh->n_triangles > enough)
        {
          kerf_detail_clear (&reduced);
          reduced = kerf_detail_reduce (&detail, display->paint, wanted, TRUE);
        }
      kerf_detail_clear (&detail);
      detail = reduced;
      if (detail.mesh->n_triangles > enough || detail.mesh->n_triangles == 0)
        break;
      add_level (display, make_surface (display, &detail, NULL));
    }
}

static void
make_rough (KerfDisplayMesh *display)
{
  g_auto (KerfDetail) rough = kerf_detail_reduce (&display->source, display->paint,
                                                  display->source.mesh->n_triangles / ROUGH_REDUCTION, TRUE);

  display->rough = make_surface (display, &rough, NULL);
  display->rough_mesh = kerf_mesh_ref (rough.mesh);
}

void
kerf_display_mesh_advance (KerfDisplayMesh *display, void (*levels_ready) (gpointer data), gpointer data)
{
  guint32 n_triangles = display->source.mesh->n_triangles;
  KerfDisplayStage next = display->stage + 1;

  if (g_cancellable_is_cancelled (display->cancellable))
    return;
  if (next == KERF_DISPLAY_DRAWABLE && n_triangles <= MOST_FOR_COLLAPSING)
    next = KERF_DISPLAY_DETAILED;

  if (next == KERF_DISPLAY_DRAWABLE)
    make_rough (display);
  else if (next == KERF_DISPLAY_DETAILED)
    {
      display->creases = kerf_strokes_new ();
      display->full = make_surface (display, &display->source, display->creases);
    }
  else
    {
      make_levels (display);
      levels_ready (data);
      make_bvh (display);
    }

  if (!g_cancellable_is_cancelled (display->cancellable))
    display->stage = next;
}

#include "kerf-display-mesh.h"

#include "base/parallel.h"

#define CREASE_ANGLE kerf_radians (32)

/* Reducing makes a smooth surface angular. */
#define REDUCED_CREASE_ANGLE kerf_radians (48)

/* Triangle counts. */
#define LEAST_WORTH_REDUCING 1500
#define LEAST_FOR_ROUGH 120000
#define MOST_FOR_COLLAPSING 250000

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
  kerf_detail_clear (&display->rough_source);
  g_object_unref (display->cancellable);
  g_clear_pointer (&display->full, kerf_surface_unref);
  g_clear_pointer (&display->rough, kerf_surface_unref);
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

  if (display->bvh == NULL && display->source.mesh->n_triangles > 0)
    display->bvh = kerf_bvh_new (display->source.mesh, &job);
}

/* Part 0 is the full surface, and part 1 whatever can be made beside it. */
static void
make_part (size_t part, size_t end, void *data)
{
  KerfDisplayMesh *display = data;
  guint32 n_triangles = display->source.mesh->n_triangles;

  if (part == 0)
    {
      display->creases = kerf_strokes_new ();
      display->full = make_surface (display, &display->source, display->creases);
    }
  else if (n_triangles >= LEAST_FOR_ROUGH)
    {
      display->rough_source = kerf_detail_reduce (&display->source, display->paint, n_triangles / 10, TRUE);
      display->rough = make_surface (display, &display->rough_source, NULL);
    }
  else
    make_bvh (display);
}

void
kerf_display_mesh_make_drawable (KerfDisplayMesh *display)
{
  KerfJob job = kerf_job_make (display->cancellable, NULL);

  kerf_parallel_for (2, 1, &job, make_part, display);
  if (!kerf_job_is_cancelled (&job))
    display->stage = KERF_DISPLAY_DRAWABLE;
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
  gboolean from_rough = display->source.mesh->n_triangles > MOST_FOR_COLLAPSING;
  g_auto (KerfDetail) detail = share_detail (from_rough ? &display->rough_source : &display->source);

  kerf_detail_clear (&display->rough_source);
  if (from_rough)
    add_level (display, kerf_surface_ref (display->rough));

  while (detail.mesh->n_triangles >= LEAST_WORTH_REDUCING && display->n_levels < KERF_MAX_LEVELS
         && !g_cancellable_is_cancelled (display->cancellable))
    {
      guint32 before = detail.mesh->n_triangles, wanted = 0.4 * before, enough = 0.7 * before;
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

void
kerf_display_mesh_complete (KerfDisplayMesh *display, GDestroyNotify levels_ready, gpointer data)
{
  make_levels (display);
  levels_ready (data);
  make_bvh (display);
  if (!g_cancellable_is_cancelled (display->cancellable))
    display->stage = KERF_DISPLAY_COMPLETE;
}

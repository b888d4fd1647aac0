#include "cache/kerf-display-mesh-private.h"

#include <string.h>

#define CREASE_ANGLE kerf_radians (32)

/* Reducing makes a smooth surface angular. */
#define REDUCED_CREASE_ANGLE kerf_radians (48)

/* Triangle counts. */
#define LEAST_WORTH_REDUCING 1500
#define MOST_FOR_COLLAPSING 250000
#define LEAST_FOR_MEMBER 12u

/* A level with more than this fraction of the triangles of the one before is not worth keeping. */
#define MOST_KEPT_FRACTION 0.7

/* How many times lighter than a large mesh its stand-in and its next level are. */
#define ROUGH_REDUCTION 32
#define MERGING_REDUCTION 8

KerfDisplayKey
kerf_display_key_for_item (const KerfItem *item, gboolean wires)
{
  KerfPaintKind kind = item->paint.kind;
  size_t count = kerf_paint_is_for_vertices (kind) ? item->mesh->n_vertices : item->mesh->n_triangles;
  KerfDisplayKey key = { .meshes = &item->mesh, .n_meshes = 1, .wires = wires };

  if (kerf_paint_is_for_vertices (kind) || kerf_paint_is_for_triangles (kind))
    {
      g_return_val_if_fail (
          item->paint.data != NULL && g_bytes_get_size (item->paint.data) == count * sizeof (guint32), key);
      key.paint = kind;
      key.paint_data = item->paint.data;
    }
  return key;
}

KerfDisplayKey
kerf_display_key_for_batch (const KerfBatch *batch, gboolean wires)
{
  return (KerfDisplayKey){ .meshes = batch->meshes,
                           .n_meshes = batch->count,
                           .is_batch = TRUE,
                           .paint = KERF_PAINT_VERTEX_VALUES,
                           .wires = wires };
}

guint
kerf_display_key_hash (gconstpointer data)
{
  const KerfDisplayKey *key = data;

  return g_direct_hash (key->meshes[0]) ^ 31 * g_direct_hash (key->paint_data);
}

gboolean
kerf_display_key_equal (gconstpointer a, gconstpointer b)
{
  const KerfDisplayKey *one = a, *other = b;

  return one->n_meshes == other->n_meshes && one->is_batch == other->is_batch && one->paint == other->paint
         && one->paint_data == other->paint_data && one->wires == other->wires
         && memcmp (one->meshes, other->meshes, one->n_meshes * sizeof (KerfMesh *)) == 0;
}

KerfDisplayMesh *
kerf_display_mesh_new (const KerfDisplayKey *key)
{
  KerfDisplayMesh *display = g_atomic_rc_box_new0 (KerfDisplayMesh);
  KerfMesh **meshes = g_new (KerfMesh *, key->n_meshes);

  for (guint i = 0; i < key->n_meshes; i++)
    {
      meshes[i] = kerf_mesh_ref (key->meshes[i]);
      display->n_triangles += meshes[i]->n_triangles;
    }
  display->key = *key;
  display->key.meshes = meshes;
  if (key->paint_data != NULL)
    g_bytes_ref (key->paint_data);
  display->cancellable = g_cancellable_new ();
  return display;
}

KerfDisplayMesh *
kerf_display_mesh_ref (KerfDisplayMesh *display)
{
  return g_atomic_rc_box_acquire (display);
}

static void
display_mesh_clear (gpointer data)
{
  KerfDisplayMesh *display = data;

  for (guint i = 0; i < display->key.n_meshes; i++)
    kerf_mesh_unref (display->key.meshes[i]);
  g_free ((gpointer) display->key.meshes);
  g_bytes_unref (display->key.paint_data);
  g_object_unref (display->cancellable);
  g_clear_pointer (&display->full, kerf_surface_unref);
  g_clear_pointer (&display->rough, kerf_surface_unref);
  g_clear_pointer (&display->rough_mesh, kerf_mesh_unref);
  g_clear_pointer (&display->creases, kerf_strokes_unref);
  for (guint i = 0; i < display->n_levels; i++)
    kerf_surface_unref (display->levels[i]);
}

void
kerf_display_mesh_unref (KerfDisplayMesh *display)
{
  g_atomic_rc_box_release_full (display, display_mesh_clear);
}

/* One mesh whose paint numbers the members. */
static KerfLod
join_members (KerfMesh *const *meshes, guint count)
{
  KerfMesh *joined = kerf_mesh_merge ((const KerfMesh *const *) meshes, count);
  float *numbers = kerf_new (float, joined->n_vertices), *next = numbers;

  for (guint i = 0; i < count; i++)
    for (guint32 v = 0; v < meshes[i]->n_vertices; v++)
      *next++ = (float) i;
  return (KerfLod){ joined, g_bytes_new_take (numbers, joined->n_vertices * sizeof *numbers) };
}

static KerfLod
dup_source (const KerfDisplayMesh *display)
{
  const KerfDisplayKey *key = &display->key;

  if (key->is_batch)
    return join_members (key->meshes, key->n_meshes);
  return (KerfLod){ kerf_mesh_ref (key->meshes[0]),
                    key->paint_data != NULL ? g_bytes_ref (key->paint_data) : NULL };
}

/* Only the full surface has @creases. */
static KerfSurface *
make_surface (const KerfDisplayMesh *display, const KerfLod *lod, KerfStrokes *creases)
{
  KerfJob job = kerf_job_make (display->cancellable, NULL);
  KerfSurfaceOptions options = {
    .paint = display->key.paint,
    .data = lod->paint != NULL ? g_bytes_get_data (lod->paint, NULL) : NULL,
    .crease_angle = creases != NULL ? CREASE_ANGLE : REDUCED_CREASE_ANGLE,
    .wires = display->key.wires,
  };

  return kerf_surface_new (lod->mesh, &options, creases, &job);
}

static void
add_level (KerfDisplayMesh *display, KerfSurface *surface)
{
  if (surface == NULL)
    return;
  display->levels[display->n_levels] = surface;
  display->n_levels++;
}

static gboolean
wants_level (const KerfDisplayMesh *display)
{
  return display->n_levels < KERF_MAX_LEVELS && !g_cancellable_is_cancelled (display->cancellable);
}

static void
make_levels (KerfDisplayMesh *display)
{
  g_auto (KerfLod) lod = dup_source (display);

  while (lod.mesh->n_triangles >= LEAST_WORTH_REDUCING && wants_level (display))
    {
      guint32 before = lod.mesh->n_triangles, enough = MOST_KEPT_FRACTION * before;
      gboolean is_large = before > MOST_FOR_COLLAPSING;
      guint32 wanted = is_large ? before / MERGING_REDUCTION : 2 * before / 5;
      KerfLod reduced = kerf_lod_reduce (&lod, display->key.paint, wanted,
                                         is_large ? KERF_REDUCE_ROUGHLY : KERF_REDUCE_FAITHFULLY);

      /* Holes and separate shells cannot be collapsed away. */
      if (reduced.mesh->n_triangles > enough && !is_large)
        {
          kerf_lod_clear (&reduced);
          reduced = kerf_lod_reduce (&lod, display->key.paint, wanted, KERF_REDUCE_ROUGHLY);
        }
      kerf_lod_clear (&lod);
      lod = reduced;
      if (lod.mesh->n_triangles > enough || lod.mesh->n_triangles == 0)
        break;
      add_level (display, make_surface (display, &lod, NULL));
    }
}

static void
reduce_member (KerfMesh **mesh)
{
  g_auto (KerfLod) reduced =
      kerf_lod_reduce (&(KerfLod){ *mesh }, KERF_PAINT_PLAIN,
                       MAX ((*mesh)->n_triangles / 4, LEAST_FOR_MEMBER), KERF_REDUCE_FREELY);

  if (reduced.mesh->n_triangles == 0)
    return;
  kerf_mesh_unref (*mesh);
  *mesh = g_steal_pointer (&reduced.mesh);
}

/* Each member is reduced by itself, since reducing them as one would make the smallest vanish. */
static void
make_batch_levels (KerfDisplayMesh *display)
{
  g_autoptr (GPtrArray) members = kerf_mesh_array_new ();
  size_t before = display->n_triangles;

  for (guint i = 0; i < display->key.n_meshes; i++)
    g_ptr_array_add (members, kerf_mesh_ref (display->key.meshes[i]));
  while (wants_level (display))
    {
      KerfMesh **meshes = (KerfMesh **) members->pdata;

      for (guint i = 0; i < members->len && wants_level (display); i++)
        if (meshes[i]->n_triangles > LEAST_FOR_MEMBER)
          reduce_member (&meshes[i]);

      g_auto (KerfLod) joined = join_members (meshes, members->len);

      if (joined.mesh->n_triangles > MOST_KEPT_FRACTION * before)
        break;
      before = joined.mesh->n_triangles;
      add_level (display, make_surface (display, &joined, NULL));
    }
}

void
kerf_display_mesh_advance (KerfDisplayMesh *display, void (*levels_ready) (gpointer data), gpointer data)
{
  KerfJob job = kerf_job_make (display->cancellable, NULL);
  KerfDisplayStage next = display->stage + 1;

  g_assert (next <= KERF_DISPLAY_COMPLETE);
  if (g_cancellable_is_cancelled (display->cancellable))
    return;
  if (next == KERF_DISPLAY_DRAWABLE && (display->n_triangles <= MOST_FOR_COLLAPSING || display->key.is_batch))
    next = KERF_DISPLAY_DETAILED;

  if (next == KERF_DISPLAY_DRAWABLE)
    {
      g_auto (KerfLod) source = dup_source (display);
      g_auto (KerfLod) rough = kerf_lod_reduce (&source, display->key.paint,
                                                display->n_triangles / ROUGH_REDUCTION, KERF_REDUCE_ROUGHLY);

      display->rough = make_surface (display, &rough, NULL);
      display->rough_mesh = kerf_mesh_ref (rough.mesh);
    }
  else if (next == KERF_DISPLAY_DETAILED)
    {
      g_auto (KerfLod) source = dup_source (display);

      display->creases = kerf_strokes_new ();
      display->full = make_surface (display, &source, display->creases);
    }
  else
    {
      (display->key.is_batch ? make_batch_levels : make_levels) (display);
      levels_ready (data);
      if (display->n_triangles > 0 && !display->key.is_batch)
        display->bvh = kerf_mesh_get_bvh (display->key.meshes[0], &job);
    }

  if (!g_cancellable_is_cancelled (display->cancellable))
    display->stage = next;
}

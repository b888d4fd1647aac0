/* A solid hits another exactly if one of its leading triangles, seen along the way, overlaps a triangle that
 * faces it and lies ahead. Every triangle is tried, so the thinnest lip is found. */
#include "query/obstacles-private.h"

#include "query/bvh-private.h"
#include "query/geometry-private.h"
#include "query/meeting.h"

/* A solid with more triangles uses its own tree, which other work shares. The rest are merged into one tree,
 * so that solids whose boxes all meet, such as rings in rings, are not tried in pairs. */
#define MAX_MERGED_TRIANGLES 20000

/* A face whose normal is this near to square to the way slides: it undercuts 0.01 mm in 100. */
#define SLIDING_COSINE 1e-4

/* A prime above KERF_MAX_TRIANGLES. Striding by it visits every triangle once and all over the solid, so that
 * a blocked way shows early. */
#define SCATTER 2654435761u

typedef struct
{
  const KerfBvh *bvh;
  guint32 solid;   /* unless there are owners */
  guint32 *owners; /* of each triangle */
  guint8 *is_bare; /* NULL, or for each node whether all its solids are known to be removed */
} Tree;

struct KerfSolidObstacles
{
  const KerfMesh *const *solids;
  const KerfJob *job;
  guint8 *is_removed;
  KerfMesh *merged;
  KERF_ARRAY (Tree) trees;
};

typedef struct
{
  const KerfSolidObstacles *obstacles;
  guint32 moving;
  KerfTransform frame; /* Z is the way */
  double tolerance;
  KerfObstacleFunc counts;
  void *data;
  guint64 work;

  KerfVec3 corners[3]; /* of the leading triangle at hand, in the frame */
  KerfBox box;         /* around all that it passes through */
} Sweep;

static void
add_tree (KerfSolidObstacles *self, const KerfMesh *mesh, guint32 solid, guint32 *owners)
{
  KerfJob quiet = kerf_job_stage (self->job, 0, 0);

  kerf_array_push (&self->trees, (Tree){ .bvh = kerf_mesh_get_bvh (mesh, &quiet),
                                         .solid = solid,
                                         .owners = owners,
                                         .is_bare = kerf_new0 (guint8, 2 * (size_t) mesh->n_triangles) });
}

KerfSolidObstacles *
kerf_solid_obstacles_new (const KerfMesh *const *solids, guint32 n_solids, const KerfJob *job)
{
  g_autoptr (KerfSolidObstacles) self = g_new0 (KerfSolidObstacles, 1);
  g_autofree const KerfMesh **small = kerf_new (const KerfMesh *, n_solids);
  KerfIndices owners = { 0 };
  guint32 n_small = 0;

  *self = (KerfSolidObstacles){ .solids = solids, .job = job, .is_removed = kerf_new0 (guint8, n_solids) };
  for (guint32 s = 0; s < n_solids; s++)
    if (solids[s] != NULL && solids[s]->n_triangles > MAX_MERGED_TRIANGLES)
      add_tree (self, solids[s], s, NULL);
    else if (solids[s] != NULL)
      {
        small[n_small++] = solids[s];
        for (guint32 t = 0; t < solids[s]->n_triangles; t++)
          kerf_array_push (&owners, s);
      }
  if (owners.items != NULL)
    {
      self->merged = kerf_mesh_merge (small, n_small);
      add_tree (self, self->merged, KERF_NONE, owners.items);
    }
  return kerf_job_is_cancelled (job) ? NULL : g_steal_pointer (&self);
}

void
kerf_solid_obstacles_free (KerfSolidObstacles *self)
{
  for (size_t i = 0; i < self->trees.count; i++)
    {
      g_free (self->trees.items[i].owners);
      g_free (self->trees.items[i].is_bare);
    }
  g_free (self->trees.items);
  g_clear_pointer (&self->merged, kerf_mesh_unref);
  g_free (self->is_removed);
  g_free (self);
}

void
kerf_solid_obstacles_remove (KerfSolidObstacles *self, guint32 solid)
{
  self->is_removed[solid] = TRUE;
}

static void
view_triangle (const Sweep *sweep, const KerfMesh *mesh, guint32 triangle, KerfVec3 corners[3])
{
  for (guint32 k = 0; k < 3; k++)
    corners[k] = kerf_transform_direction (&sweep->frame, kerf_mesh_corner (mesh, triangle, k));
}

static KerfVec3
normal_of (const KerfVec3 corners[3])
{
  return kerf_vec3_normalize (kerf_triangle_area_vector (corners[0], corners[1], corners[2]));
}

/* Keeps the part of a convex polygon that lies at least @margin above @plane. Rounding may bend the polygon,
 * so
 * @kept has room for twice its points. */
static guint
clip (const KerfVec3 *points, guint count, KerfPlane plane, double margin, KerfVec3 *kept)
{
  guint n_kept = 0;

  for (guint i = 0; i < count; i++)
    {
      KerfVec3 from = points[i], to = points[(i + 1) % count];
      double a = kerf_plane_distance (plane, from) - margin, b = kerf_plane_distance (plane, to) - margin;

      if (a >= 0)
        kept[n_kept++] = from;
      if ((a >= 0) != (b >= 0))
        kept[n_kept++] = kerf_vec3_lerp (from, to, a / (a - b));
    }
  return n_kept;
}

static gboolean
hits_triangle (const Sweep *sweep, const KerfMesh *mesh, guint32 triangle)
{
  KerfVec3 corners[3], polygons[3][24];
  const KerfVec3 *overlap = sweep->corners;
  guint count = 3;

  view_triangle (sweep, mesh, triangle, corners);
  if (!kerf_box_overlaps (kerf_points_box (corners, 3), sweep->box))
    return FALSE;

  KerfVec3 normal = normal_of (corners);

  if (normal.z > -SLIDING_COSINE)
    return FALSE;
  for (int k = 0; k < 3 && count > 0; k++)
    {
      KerfVec3 edge = kerf_vec3_sub (corners[(k + 1) % 3], corners[k]);

      count = clip (overlap, count,
                    (KerfPlane){ corners[k], kerf_vec3_normalize (kerf_vec3 (edge.y, -edge.x, 0)) },
                    sweep->tolerance, polygons[k]);
      overlap = polygons[k];
    }
  for (guint i = 0; i < count; i++)
    if (kerf_plane_distance ((KerfPlane){ corners[0], normal }, overlap[i]) < -sweep->tolerance)
      return FALSE;
  return count > 0;
}

static void
set_box (Sweep *sweep, KerfBox start)
{
  sweep->box = kerf_box_grow (start, sweep->tolerance);
  sweep->box.max.z = INFINITY;
}

static gboolean
may_hit_box (const Sweep *sweep, KerfBox box)
{
  KerfVec3 centre = kerf_box_centre (box), half = kerf_vec3_sub (box.max, centre);

  for (int axis = 0; axis < 3; axis++)
    {
      KerfVec3 row = sweep->frame.rows[axis];
      double middle = kerf_vec3_dot (row, centre);
      double reach = fabs (row.x) * half.x + fabs (row.y) * half.y + fabs (row.z) * half.z;

      if (middle + reach < sweep->box.min.at[axis] || middle - reach > sweep->box.max.at[axis])
        return FALSE;
    }
  return TRUE;
}

static guint32
search_node (Sweep *sweep, const Tree *tree, guint32 index)
{
  const KerfBvhNode *node = &tree->bvh->nodes[index];
  gboolean is_bare = TRUE;

  sweep->work++;
  if ((tree->is_bare != NULL && tree->is_bare[index])
      || !may_hit_box (sweep, kerf_bvh_box_to_box (&node->box)))
    return KERF_NONE;
  if (node->count == 0)
    {
      /* The nearer child first, so that the obstacle found is likely a neighbour. */
      const KerfBvhNode *children = &tree->bvh->nodes[node->first];
      guint32 nearer =
          kerf_vec3_dot (sweep->frame.rows[2],
                         kerf_vec3_sub (kerf_box_centre (kerf_bvh_box_to_box (&children[1].box)),
                                        kerf_box_centre (kerf_bvh_box_to_box (&children[0].box))))
          < 0;
      guint32 found = search_node (sweep, tree, node->first + nearer);

      if (found == KERF_NONE)
        found = search_node (sweep, tree, node->first + 1 - nearer);
      if (tree->is_bare != NULL)
        tree->is_bare[index] = tree->is_bare[node->first] && tree->is_bare[node->first + 1];
      return found;
    }

  sweep->work += node->count;
  for (guint32 i = node->first; i < node->first + node->count; i++)
    {
      guint32 triangle = tree->bvh->triangles[i],
              owner = tree->owners != NULL ? tree->owners[triangle] : tree->solid;

      if (sweep->obstacles->is_removed[owner])
        continue;
      is_bare = FALSE;
      if (owner != sweep->moving && hits_triangle (sweep, tree->bvh->mesh, triangle)
          && sweep->counts (sweep->moving, owner, sweep->data))
        return owner;
    }
  if (tree->is_bare != NULL)
    tree->is_bare[index] = is_bare;
  return KERF_NONE;
}

guint32
kerf_solid_obstacles_find (KerfSolidObstacles *self, guint32 moving, KerfVec3 direction, guint32 only,
                           KerfObstacleFunc counts, void *data, guint64 *work)
{
  const KerfMesh *mesh = self->solids[moving];
  Sweep sweep = { .obstacles = self,
                  .moving = moving,
                  .frame = kerf_transform_into_plane ((KerfPlane){ .normal = direction },
                                                      kerf_vec3_perpendicular (direction)),

                  .tolerance = KERF_MIN_OVERLAP * kerf_box_epsilon (mesh->box),
                  .counts = counts,
                  .data = data };
  KerfJob quiet = kerf_job_stage (self->job, 0, 0);
  Tree single = { .bvh = only != KERF_NONE ? kerf_mesh_get_bvh (self->solids[only], &quiet) : NULL,
                  .solid = only };
  const Tree *trees = only != KERF_NONE ? &single : self->trees.items;
  guint32 n_trees = only != KERF_NONE ? single.bvh != NULL : self->trees.count, found = KERF_NONE;
  g_auto (KerfIndices) ahead = { 0 };

  set_box (&sweep, kerf_transform_box (&sweep.frame, mesh->box));
  sweep.work = n_trees;
  for (guint32 i = 0; i < n_trees; i++)
    if (trees[i].solid != moving && may_hit_box (&sweep, trees[i].bvh->mesh->box))
      kerf_array_push (&ahead, i);
  for (guint32 t = 0; t < mesh->n_triangles && ahead.count > 0 && found == KERF_NONE
                      && !kerf_job_is_cancelled_at (self->job, t + 1);
       t++)
    {
      sweep.work++;
      view_triangle (&sweep, mesh, (guint64) t * SCATTER % mesh->n_triangles, sweep.corners);
      if (normal_of (sweep.corners).z < SLIDING_COSINE)
        continue;
      set_box (&sweep, kerf_points_box (sweep.corners, 3));
      for (size_t i = 0; i < ahead.count && found == KERF_NONE; i++)
        found = search_node (&sweep, &trees[ahead.items[i]], 0);
    }
  *work += sweep.work;
  return found;
}

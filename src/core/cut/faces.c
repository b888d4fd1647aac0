/* Joint faces are found in the finished pieces by where they lie, so that later cuts need carry nothing.
 * A triangle belongs to at most one: that of the first cut that it lies on. Pockets are sunk by filling a
 * face's rim anew around them, so the rest of the piece keeps its triangles and stays closed. */
#include "base/parallel.h"
#include "cut/cutting-private.h"
#include "mesh/float32.h"
#include "mesh/splice-private.h"

/* A bit in a triangle's mark. */
#define VISITED 0x80000000u

typedef KERF_ARRAY (KerfJointFace) Faces;

typedef struct
{
  KerfCutting *cutting;
  Faces *found;   /* for each piece */
  size_t *starts; /* of each piece's faces */
} Work;

KerfVec2
kerf_face_flatten (const KerfCutting *cutting, const KerfJointFace *face, KerfVec3 point)
{
  const KerfCutter *cutter = &cutting->cutters[face->cut];

  return kerf_vec2 (
      kerf_profile_travel (&cutter->segments[face->segment], kerf_cutter_flatten (cutter, point)),
      kerf_cutter_get_z (cutter, point));
}

KerfVec3
kerf_face_lift (const KerfCutting *cutting, const KerfJointFace *face, KerfVec2 point, double depth)
{
  const KerfCutter *cutter = &cutting->cutters[face->cut];
  const KerfProfileSegment *segment = &cutter->segments[face->segment];
  KerfVec3 offset = kerf_cutter_lift (
      cutter, kerf_vec2_add (segment->start, kerf_vec2_scale (segment->direction, point.x)));

  return kerf_vec3_step (kerf_vec3_add (cutter->origin, kerf_vec3_step (offset, cutter->z, point.y)),
                         kerf_cutter_get_normal (cutter, face->segment), face->side * depth);
}

void
kerf_face_clear (KerfJointFace *face)
{
  kerf_indices_clear (&face->triangles);
  kerf_indices_clear (&face->island_triangles);
  kerf_indices_clear (&face->rim);
  g_free (face->islands.items);
  g_free (face->pockets.points.items);
  g_free (face->pockets.depths.items);
  g_free (face->pockets.edges.items);
}

/* The segment that @triangle lies on with material on @side, or KERF_NONE. */
static guint
find_segment (const KerfCutter *cutter, int side, const KerfMesh *mesh, guint32 triangle)
{
  double margin = KERF_CUTTER_MARGIN * cutter->tolerance;
  guint segment;

  kerf_cutter_find_nearest (cutter, kerf_cutter_flatten (cutter, kerf_mesh_triangle_centre (mesh, triangle)),
                            margin, &segment);
  for (guint32 k = 0; k < 3 && segment != KERF_NONE; k++)
    if (fabs (kerf_profile_height (&cutter->segments[segment],
                                   kerf_cutter_flatten (cutter, kerf_mesh_corner (mesh, triangle, k))))
        > margin)
      segment = KERF_NONE;
  if (segment != KERF_NONE
      && side
                 * kerf_vec3_dot (kerf_mesh_area_vector (mesh, triangle),
                                  kerf_cutter_get_normal (cutter, segment))
             > 0)
    return KERF_NONE;
  return segment;
}

/* Adds the island around @seed, with its rim, and sets VISITED in its triangles' marks. */
static void
add_island (const KerfCutting *cutting, KerfJointFace *face, guint32 seed, guint32 *marks)
{
  const KerfMesh *mesh = cutting->result->pieces[face->piece].mesh;
  KerfIsland island = { .first = face->rim.count,
                        .first_triangle = face->island_triangles.count,
                        .bounds = kerf_rect_empty () };
  KerfIndices *visited = &face->island_triangles;
  guint32 mark = marks[seed];

  marks[seed] |= VISITED;
  kerf_array_push (visited, seed);
  for (size_t next = island.first_triangle; next < visited->count; next++)
    for (guint32 first = 3 * visited->items[next], edge = first; edge < first + 3; edge++)
      {
        guint32 neighbour = mesh->twins[edge] / 3;

        if (marks[neighbour] == mark)
          {
            marks[neighbour] |= VISITED;
            kerf_array_push (visited, neighbour);
          }
        else if (marks[neighbour] != (mark | VISITED))
          {
            KerfVec2 point = kerf_face_flatten (cutting, face, mesh->vertices[mesh->corners[edge]]);

            kerf_array_push (&face->rim, edge);
            island.bounds = kerf_rect_include (island.bounds, point);
          }
      }
  island.count = face->rim.count - island.first;
  island.n_triangles = visited->count - island.first_triangle;
  if (island.count > 0)
    kerf_array_push (&face->islands, island);
}

/* @marks holds for each triangle its index in @faces, from 1, or 0. */
static void
find_faces_on (const KerfCutting *cutting, const KerfCutter *cutter, KerfJointFace blank, guint32 *marks,
               Faces *faces)
{
  const KerfMesh *mesh = cutting->result->pieces[blank.piece].mesh;
  double margin = KERF_CUTTER_MARGIN * cutter->tolerance;
  g_autofree guint8 *is_near = kerf_new (guint8, mesh->n_vertices);
  g_autofree guint32 *face_on = kerf_new0 (guint32, cutter->n_segments);
  size_t first = faces->count;

  for (guint32 v = 0; v < mesh->n_vertices; v++)
    {
      KerfVec2 point = kerf_cutter_flatten (cutter, mesh->vertices[v]);
      guint segment;

      is_near[v] = point.y > cutter->low - margin && point.y < cutter->high + margin
                   && kerf_cutter_find_nearest (cutter, point, margin, &segment) < margin;
    }
  for (guint32 t = 0; t < mesh->n_triangles; t++)
    {
      const guint32 *at = mesh->corners + 3 * t;

      if (!is_near[at[0]] || !is_near[at[1]] || !is_near[at[2]] || marks[t] != 0)
        continue;
      blank.segment = find_segment (cutter, blank.side, mesh, t);
      if (blank.segment == KERF_NONE)
        continue;
      if (face_on[blank.segment] == 0)
        {
          kerf_array_push (faces, blank);
          face_on[blank.segment] = faces->count;
        }
      marks[t] = face_on[blank.segment];
      kerf_array_push (&faces->items[marks[t] - 1].triangles, t);
    }
  for (size_t f = first; f < faces->count; f++)
    for (size_t i = 0; i < faces->items[f].triangles.count; i++)
      if (!(marks[faces->items[f].triangles.items[i]] & VISITED))
        add_island (cutting, &faces->items[f], faces->items[f].triangles.items[i], marks);
}

static void
find_faces_of_pieces (size_t begin, size_t end, void *data)
{
  const Work *work = data;
  const KerfCutResult *result = work->cutting->result;

  for (size_t p = begin; p < end; p++)
    {
      const KerfPiece *piece = &result->pieces[p];
      g_autofree guint32 *marks = g_new0 (guint32, piece->mesh->n_triangles);

      for (guint c = 0; c < result->n_cuts && !kerf_job_is_cancelled (work->cutting->job); c++)
        if (piece->sides[c] != 0)
          {
            g_auto (KerfCutter) cutter = { 0 };

            kerf_cutter_init_joint (&cutter, result->cuts[c].plane, &result->cuts[c].joint, piece->sides[c],
                                    work->cutting->box);
            if (kerf_cutter_get_box_side (&cutter, piece->mesh->box) == 0)
              find_faces_on (work->cutting, &cutter,
                             (KerfJointFace){ .piece = p, .cut = c, .side = piece->sides[c] }, marks,
                             &work->found[p]);
          }
    }
}

void
kerf_cutting_find_faces (KerfCutting *cutting)
{
  guint n_pieces = cutting->result->n_pieces;
  g_autofree Faces *found = kerf_new0 (Faces, n_pieces);

  kerf_parallel_for (n_pieces, 1, cutting->job, find_faces_of_pieces,
                     &(Work){ .cutting = cutting, .found = found });
  for (guint p = 0; p < n_pieces; p++)
    {
      for (size_t f = 0; f < found[p].count; f++)
        kerf_array_push (&cutting->faces, found[p].items[f]);
      g_free (found[p].items);
    }
}

/* Fills an outline, given in the face's coordinates, so that it faces out of the piece. */
static void
fill (KerfSplice *splice, int side, const KerfVec2 *points, const guint32 *vertices, guint32 n_points,
      const KerfSegments *edges, const KerfJob *job)
{
  g_auto (KerfIndices) corners = { 0 };

  kerf_triangulate (&(KerfOutline){ points, n_points, edges->items, edges->count }, job, &corners);
  for (size_t i = 0; i < corners.count; i += 3)
    kerf_splice_add_triangle (splice, vertices[corners.items[i]],
                              vertices[corners.items[i + (side > 0 ? 1 : 2)]],
                              vertices[corners.items[i + (side > 0 ? 2 : 1)]]);
}

/* @numbers holds a KERF_NONE for each vertex, before and after. */
static void
sink (const KerfCutting *cutting, const KerfJointFace *face, KerfSplice *splice, guint32 *numbers)
{
  const KerfMesh *mesh = splice->mesh;
  const KerfPockets *pockets = &face->pockets;
  guint32 count = pockets->points.count;
  g_autofree KerfVec2 *points = kerf_new (KerfVec2, count + face->rim.count);
  g_autofree guint32 *tops = kerf_new (guint32, count + face->rim.count), *floors = kerf_new (guint32, count);
  double depth = kerf_face_get_depth (cutting, face);
  KerfSegments edges = { 0 };

  for (guint32 p = 0; p < count; p++)
    {
      points[p] = pockets->points.items[p];
      tops[p] = kerf_splice_add_vertex (splice, kerf_face_lift (cutting, face, points[p], depth));
      floors[p] = kerf_splice_add_vertex (
          splice, kerf_face_lift (cutting, face, points[p], depth + pockets->depths.items[p]));
    }
  fill (splice, face->side, points, floors, count, &pockets->edges, cutting->job);
  for (size_t i = 0; i < pockets->edges.count; i++)
    {
      KerfSegment edge = pockets->edges.items[i];
      guint32 from = face->side > 0 ? edge.from : edge.to, to = face->side > 0 ? edge.to : edge.from;

      kerf_splice_add_triangle (splice, tops[from], tops[to], floors[to]);
      kerf_splice_add_triangle (splice, tops[from], floors[to], floors[from]);
      kerf_array_push (&edges, (KerfSegment){ edge.to, edge.from });
    }

  for (size_t i = 0; i < face->rim.count; i++)
    {
      guint32 vertex = mesh->corners[face->rim.items[i]];

      if (numbers[vertex] != KERF_NONE)
        continue;
      points[count] = kerf_face_flatten (cutting, face, mesh->vertices[vertex]);
      tops[count] = vertex;
      numbers[vertex] = count++;
    }
  for (size_t i = 0; i < face->rim.count; i++)
    {
      guint32 from = numbers[mesh->corners[face->rim.items[i]]],
              to = numbers[mesh->corners[kerf_edge_next (face->rim.items[i])]];

      kerf_array_push (&edges, face->side > 0 ? (KerfSegment){ from, to } : (KerfSegment){ to, from });
    }
  fill (splice, face->side, points, tops, count, &edges, cutting->job);

  for (size_t i = 0; i < face->rim.count; i++)
    numbers[mesh->corners[face->rim.items[i]]] = KERF_NONE;
  for (size_t i = 0; i < face->triangles.count; i++)
    splice->dropped[face->triangles.items[i]] = TRUE;
  g_free (edges.items);
}

static void
sink_pockets_of_pieces (size_t begin, size_t end, void *data)
{
  const Work *work = data;
  const KerfCutting *cutting = work->cutting;

  for (size_t p = begin; p < end; p++)
    {
      KerfPiece *piece = &cutting->result->pieces[p];
      g_auto (KerfSplice) splice = { 0 };
      g_autofree guint32 *numbers = NULL;

      for (size_t f = work->starts[p]; f < work->starts[p + 1]; f++)
        if (cutting->faces.items[f].pockets.edges.count > 0)
          {
            if (numbers == NULL)
              {
                kerf_splice_init (&splice, piece->mesh);
                numbers = kerf_new_indices (piece->mesh->n_vertices);
              }
            sink (cutting, &cutting->faces.items[f], &splice, numbers);
          }

      g_autoptr (KerfMesh) sunk = numbers != NULL ? kerf_splice_build (&splice, work->cutting->job) : NULL;

      if (sunk != NULL)
        {
          kerf_mesh_unref (piece->mesh);
          piece->mesh = kerf_mesh_round_to_float32 (sunk, work->cutting->job);
        }
    }
}

void
kerf_cutting_sink_pockets (KerfCutting *cutting)
{
  guint n_pieces = cutting->result->n_pieces;
  g_autofree size_t *starts = kerf_new0 (size_t, n_pieces + 1);

  for (size_t f = 0; f < cutting->faces.count; f++)
    starts[cutting->faces.items[f].piece + 1]++;
  for (guint p = 0; p < n_pieces; p++)
    starts[p + 1] += starts[p];
  kerf_parallel_for (n_pieces, 1, cutting->job, sink_pockets_of_pieces,
                     &(Work){ .cutting = cutting, .starts = starts });
}

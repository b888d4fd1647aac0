/* Each piece's number, in block digits over a bar that tells 6 from 9, sunk into a face that the
 * neighbouring piece hides. */
#include "cut/pockets-private.h"

#include <string.h>

/* mm. */
#define DEPTH 0.6
#define WALL 0.8
static const double HEIGHTS[] = { 14, 10, 7, 5 };

/* A digit is 3 cells wide and 5 high, from the top row down. */
static const char DIGITS[10][16] = {
  "####.##.##.####", "##..#..#..#.###", "###..#####..###", "###..####..####", "#.##.####..#..#",
  "####..###..####", "####..####.####", "###..#..#..#..#", "####.#####.####", "####.####..####",
};

/* Where the cells' borders lie, in stroke widths: the bar, a gap, then the digits. */
#define N_ROWS 7
static const double ROW_EDGES[N_ROWS + 1] = { 0, 1, 2, 3, 5, 6, 8, 9 };
static const double COLUMN_EDGES[4] = { 0, 1, 3, 4 };
#define DIGIT_PITCH 5

static gboolean
is_sunk (const char *text, int column, int row)
{
  if (column < 0 || column >= 4 * (int) strlen (text) - 1 || row < 0 || row >= N_ROWS || row == 1)
    return FALSE;
  return row == 0
         || (column % 4 < 3 && DIGITS[text[column / 4] - '0'][3 * (N_ROWS - 1 - row) + column % 4] == '#');
}

/* In stroke widths. */
static KerfVec2
measure_text (const char *text)
{
  return kerf_vec2 (DIGIT_PITCH * strlen (text) - 1, ROW_EDGES[N_ROWS]);
}

static void
add_text (KerfJointFace *face, const char *text, KerfVec2 centre, double stroke)
{
  static const int corners[5][2] = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 0, 0 } };
  static const int neighbours[4][2] = { { 0, -1 }, { 1, 0 }, { 0, 1 }, { -1, 0 } };
  KerfPockets *pockets = &face->pockets;
  KerfVec2 size = measure_text (text);
  guint32 first = pockets->points.count;
  int n_columns = 4 * strlen (text);

  /* Seen from outside, the coordinates of a face below its cut are mirrored. */
  for (int row = 0; row <= N_ROWS; row++)
    for (int column = 0; column < n_columns; column++)
      {
        int digit = column / 4;
        KerfVec2 offset = { DIGIT_PITCH * digit + COLUMN_EDGES[column % 4] - size.x / 2,
                            face->side * (ROW_EDGES[row] - size.y / 2) };

        kerf_array_push (&pockets->points, kerf_vec2_add (centre, kerf_vec2_scale (offset, stroke)));
        kerf_array_push (&pockets->depths, DEPTH);
      }
  for (int row = 0; row < N_ROWS; row++)
    for (int column = 0; column < n_columns; column++)
      for (int k = 0; k < 4; k++)
        if (is_sunk (text, column, row) && !is_sunk (text, column + neighbours[k][0], row + neighbours[k][1]))
          {
            guint32 from = first + (row + corners[k][1]) * n_columns + column + corners[k][0];
            guint32 to = first + (row + corners[k + 1][1]) * n_columns + column + corners[k + 1][0];

            kerf_array_push (&pockets->edges,
                             face->side > 0 ? (KerfSegment){ from, to } : (KerfSegment){ to, from });
          }
}

static gboolean
try_face (KerfCutting *cutting, guint m, KerfJointFace *face, const char *text, double height)
{
  const KerfMate *mate = &cutting->mates.items[m];
  double stroke = height / ROW_EDGES[N_ROWS], radius = stroke * kerf_vec2_length (measure_text (text)) / 2;
  double depth = kerf_face_get_depth (cutting, face);
  KerfVec2 middle = kerf_rect_centre (mate->bounds);
  KerfKeepOut keep_out = { radius + WALL };
  KerfSpots spots = { 0 };
  const KerfSpot *best = NULL;
  double best_rating = -INFINITY;

  keep_out.depths[face->side > 0] = DEPTH + WALL;
  kerf_pocket_find_spots (cutting, m, keep_out, &spots);
  for (size_t i = 0; i < spots.count; i++)
    {
      const KerfSpot *spot = &spots.items[i];
      KerfBore bore = { .ends = { kerf_face_lift (cutting, face, spot->point, depth),
                                  kerf_face_lift (cutting, face, spot->point, depth + DEPTH) },
                        .radius = radius,
                        .wall = WALL,
                        .pieces = { face->piece, face->piece } };
      double rating =
          spot->free_ratio - kerf_vec2_distance (spot->point, middle) / kerf_rect_diagonal (mate->bounds);

      if (rating > best_rating && !kerf_bore_is_too_near (cutting, &bore))
        {
          best = spot;
          best_rating = rating;
        }
    }
  if (best != NULL)
    add_text (face, text, best->point, stroke);
  g_free (spots.items);
  return best_rating > -INFINITY;
}

void
kerf_cutting_plan_numbers (KerfCutting *cutting)
{
  for (size_t h = 0; h < G_N_ELEMENTS (HEIGHTS); h++)
    for (size_t i = 0; i < 2 * cutting->mates.count && !kerf_job_is_cancelled (cutting->job); i++)
      {
        const KerfMate *mate = &cutting->mates.items[i / 2];
        KerfJointFace *face = &cutting->faces.items[i % 2 == 0 ? mate->below : mate->above];
        KerfPiece *piece = &cutting->result->pieces[face->piece];
        char text[16];

        g_snprintf (text, sizeof text, "%u", face->piece + 1);
        piece->engraved = piece->engraved || try_face (cutting, i / 2, face, text, HEIGHTS[h]);
      }
}

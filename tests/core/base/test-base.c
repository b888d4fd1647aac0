#include "base/box-tree.h"
#include "base/buckets-private.h"
#include "base/heap-private.h"
#include "base/map.h"
#include "base/number.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "kerf-test.h"

#include <string.h>

static void
test_numbers_read_as_strtod_does (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  static const char *const formats[] = { "%.6e", "%.4f", "%.17g", "%.9g" };

  for (int i = 0; i < 4000; i++)
    {
      char text[G_ASCII_DTOSTR_BUF_SIZE];
      double found;

      g_ascii_formatd (text, sizeof text, formats[i % 4],
                       g_rand_double_range (random, -1, 1) * pow (10, i % 41 - 25));
      g_assert_true (kerf_number_parse (text, &found));
      g_assert_cmpfloat (found, ==, g_ascii_strtod (text, NULL));
    }
}

static void
test_number_spellings (void)
{
  static const char *const refused[] = { "", "-", ".", "nan", "inf", "1e999", "1e", "1.2.3", "1 2", "0x10" };
  const char *list = "1,5";
  double value;

  g_assert_true (kerf_number_parse (" 1,5 ", &value));
  g_assert_cmpfloat (value, ==, 1.5);
  g_assert_true (kerf_number_parse (".5E+001", &value));
  g_assert_cmpfloat (value, ==, 5);
  g_assert_true (kerf_number_scan (list, list + 3, FALSE, &value) == list + 1);
  for (size_t i = 0; i < G_N_ELEMENTS (refused); i++)
    g_assert_false (kerf_number_parse (refused[i], &value));
}

static void
test_numbers_written (void)
{
  static const double values[] = { 0, -0.0001, 0.05, -12.5, 100, 0.9996, 1e20 };
  g_autoptr (GString) text = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (values); i++)
    {
      kerf_number_append (text, values[i], 3);
      g_string_append_c (text, ' ');
    }
  g_assert_cmpstr (text->str, ==, "0 0 0.05 -12.5 100 1 100000000000000000000 ");
}

static void
test_figures_have_no_exponent (void)
{
  g_assert_cmpstr (kerf_format_significant (20000, 1).text, ==, "20000");
  g_assert_cmpstr (kerf_format_significant (1234567.8, 3).text, ==, "1234568");
  g_assert_cmpstr (kerf_format_significant (-0.0000123456, 3).text, ==, "-0.0000123");
  g_assert_cmpstr (kerf_format_significant (0.1 + 0.2, 6).text, ==, "0.3");
  g_assert_cmpstr (kerf_format_significant (0, 3).text, ==, "0");
  g_assert_cmpuint (strlen (kerf_format_significant (-G_MAXDOUBLE, 3).text), ==, 310);
}

static void
count_visits (size_t begin, size_t end, void *data)
{
  for (size_t i = begin; i < end; i++)
    ((int *) data)[i]++;
}

static void
test_parallel_visits_once_unless_cancelled (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  _Atomic double progress = 0;
  KerfJob job = kerf_job_make (cancellable, &progress), half = kerf_job_stage (&job, 0, 0.5);
  int visits[1003] = { 0 };

  kerf_parallel_set_threads (5);
  kerf_parallel_for (G_N_ELEMENTS (visits), 10, &half, count_visits, visits);
  g_assert_cmpfloat (progress, ==, 0.5);
  g_cancellable_cancel (cancellable);
  kerf_parallel_for (G_N_ELEMENTS (visits), 10, &job, count_visits, visits);
  kerf_parallel_set_threads (0);
  for (size_t i = 0; i < G_N_ELEMENTS (visits); i++)
    g_assert_cmpint (visits[i], ==, 1);
}

static void
test_sets_are_numbered_by_least_member (void)
{
  g_autofree guint32 *sets = kerf_sets_new (6);
  static const guint32 expected[] = { 0, 1, 0, 2, 1, 0 };

  kerf_sets_join (sets, 5, 2);
  kerf_sets_join (sets, 4, 1);
  kerf_sets_join (sets, 0, 5);
  g_assert_cmpuint (kerf_sets_number (sets, 6), ==, 3);
  g_assert_cmpmem (sets, sizeof expected, expected, sizeof expected);
}

static void
test_transforms (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  KerfTransform quarter = kerf_transform_rotation (kerf_vec3_axis (2), kerf_radians (90));

  kerf_assert_vec3_near (kerf_transform_point (&quarter, kerf_vec3 (1, 0, 3)), kerf_vec3 (0, 1, 3), 0);
  for (int i = 0; i < 100; i++)
    {
      KerfVec3 from = kerf_test_random_direction (random);
      KerfVec3 to = i % 4 == 0 ? kerf_vec3_scale (from, -1) : kerf_test_random_direction (random);
      KerfTransform turn = kerf_transform_alignment (from, to);
      KerfTransform map = kerf_transform_then (kerf_transform_about (turn, to),
                                               kerf_transform_scaling (kerf_vec3 (2, -3, 4)));
      KerfTransform there_and_back = kerf_transform_then (map, kerf_transform_inverse (map));

      kerf_assert_vec3_near (kerf_transform_point (&turn, from), to, 1e-12);
      kerf_assert_near (kerf_transform_determinant (map), -24, 1e-10);
      kerf_assert_vec3_near (kerf_transform_point (&there_and_back, from), from, 1e-12);
    }
}

/* Whole numbers make many boxes touch or coincide. */
static KerfBox
random_box (GRand *random)
{
  KerfBox box;

  for (int axis = 0; axis < 3; axis++)
    {
      box.min.at[axis] = g_rand_int_range (random, 0, 8);
      box.max.at[axis] = box.min.at[axis] + g_rand_int_range (random, 0, 3);
    }
  return box;
}

static void
test_box_tree (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  g_auto (KerfBoxTree) tree = { 0 };
  g_auto (KerfIndices) found = { 0 };
  KerfBox boxes[300];

  for (guint32 i = 0; i < G_N_ELEMENTS (boxes); i++)
    {
      boxes[i] = random_box (random);
      kerf_box_tree_add (&tree, boxes[i], i);
    }
  kerf_box_tree_build (&tree);
  for (int trial = 0; trial < 300; trial++)
    {
      KerfBox box = random_box (random);
      int counts[G_N_ELEMENTS (boxes)] = { 0 };

      kerf_box_tree_list (&tree, box, &found);
      for (size_t i = 0; i < found.count; i++)
        counts[found.items[i]]++;
      for (size_t i = 0; i < G_N_ELEMENTS (boxes); i++)
        g_assert_cmpint (counts[i], ==, kerf_box_overlaps (boxes[i], box));
    }
}

static void
test_buckets (void)
{
  const guint32 labels[] = { 2, 0, KERF_NONE, 2, 0, 3 }, starts[] = { 0, 2, 2, 4, 5 },
                items[] = { 1, 4, 0, 3, 5 };
  g_auto (KerfBuckets) buckets = kerf_buckets_sort (labels, G_N_ELEMENTS (labels), 4);

  g_assert_cmpmem (buckets.starts, sizeof starts, starts, sizeof starts);
  g_assert_cmpmem (buckets.items, sizeof items, items, sizeof items);
}

static void
test_map (void)
{
  g_auto (KerfMap) map = { 0 };

  g_assert_cmpuint (kerf_map_lookup (&map, 0), ==, KERF_NONE);
  for (guint32 i = 0; i < 1000; i++)
    {
      guint32 *value = kerf_map_insert (&map, kerf_map_pair (i, i % 7));

      g_assert_cmpuint (*value, ==, KERF_NONE);
      *value = i;
    }
  for (guint32 i = 0; i < 1000; i++)
    {
      g_assert_cmpuint (*kerf_map_insert (&map, kerf_map_pair (i, i % 7)), ==, i);
      g_assert_cmpuint (kerf_map_lookup (&map, kerf_map_pair (i, i % 7)), ==, i);
      g_assert_cmpuint (kerf_map_lookup (&map, kerf_map_pair (i, 7)), ==, KERF_NONE);
    }
  g_assert_cmpuint (map.count, ==, 1000);
}

static gboolean
is_less (const guint32 *a, const guint32 *b)
{
  return *a < *b;
}

KERF_DEFINE_HEAP (heap, KerfIndices, guint32, is_less)

static void
test_heap (void)
{
  g_auto (KerfIndices) heap = { 0 };

  for (guint32 i = 0; i < 202; i++)
    heap_push (&heap, i * 37 % 101);
  for (guint32 i = 0; i < 202; i++)
    g_assert_cmpuint (heap_pop (&heap), ==, i / 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/number/read-as-strtod-does", test_numbers_read_as_strtod_does);
  g_test_add_func ("/number/spellings", test_number_spellings);
  g_test_add_func ("/number/written", test_numbers_written);
  g_test_add_func ("/number/figures", test_figures_have_no_exponent);
  g_test_add_func ("/parallel/visits-once-unless-cancelled", test_parallel_visits_once_unless_cancelled);
  g_test_add_func ("/sets/numbered-by-least-member", test_sets_are_numbered_by_least_member);
  g_test_add_func ("/transform/identities", test_transforms);
  g_test_add_func ("/box-tree/finds-each-overlap-once", test_box_tree);
  g_test_add_func ("/buckets/keep-their-order", test_buckets);
  g_test_add_func ("/map/keeps-values-as-it-grows", test_map);
  g_test_add_func ("/heap/pops-in-order", test_heap);
  return g_test_run ();
}

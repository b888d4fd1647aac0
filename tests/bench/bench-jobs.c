/* Times whole runs of kerf-cli on generated shapes: at the usual size, at ten times that, and on shapes
 * that tempt algorithms to go quadratic. Further runs are interrupted, to time how soon they stop.
 *
 * Usage: bench-jobs KERF-CLI usual|large|awkward [WORD]     WORD picks the runs whose job or file has it */
#include "document/kerf-export.h"
#include "kerf-test.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define HOLES_PER_SIDE 100
#define MOST_SECONDS 30
#define STAIR "--joint=stair --along=0,1,0 --steps=4 --step-width=15 --step-height=6"

typedef struct
{
  const char *file; /* its extension picks the format; "-text" in it means ASCII */
  KerfMesh *(*make) (guint count);
  guint count;
} Shape;

typedef struct
{
  const char *title;
  const char *arguments; /* after the input */
  const char *command;
  guint triangles; /* at the usual size */
  const char *format;
} Job;

typedef struct
{
  const char *program;
  const char *word; /* picks the runs */
  int n_runs, n_interruptions;
} Bench;

/* A lumpy ball some 120 mm across, with about @n_triangles. */
static KerfMesh *
make_lump (guint n_triangles)
{
  g_autoptr (KerfMesh) ball = kerf_shape_sphere (1, (guint) sqrt (n_triangles) + 1);
  KerfVec3 *vertices = kerf_new (KerfVec3, ball->n_vertices);
  guint32 n_edges = 3 * ball->n_triangles;

  for (guint32 v = 0; v < ball->n_vertices; v++)
    {
      KerfVec3 p = ball->vertices[v];
      double radius = 50 + 9 * sin (5 * p.x + 1) * sin (4 * p.y) + 5 * cos (7 * p.z + 3 * p.x);

      vertices[v] = kerf_vec3 (radius * p.x, 0.7 * radius * p.y, radius * p.z);
    }
  return kerf_mesh_new_take (vertices, ball->n_vertices, kerf_copy (guint32, ball->corners, n_edges),
                             ball->n_triangles, kerf_copy (guint32, ball->twins, n_edges));
}

/* Some programs list a scan's triangles in no order of place. */
static KerfMesh *
make_shuffled_lump (guint n_triangles)
{
  g_autoptr (KerfMesh) lump = make_lump (n_triangles);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint32 *corners = kerf_new (guint32, 3 * (size_t) lump->n_triangles);

  for (guint32 t = 0; t < lump->n_triangles; t++)
    for (guint32 k = 0, other = g_rand_int_range (random, 0, (gint32) t + 1); k < 3; k++)
      {
        corners[3 * t + k] = other < t ? corners[3 * other + k] : 0;
        corners[3 * other + k] = lump->corners[3 * t + k];
      }
  return kerf_mesh_new_take (kerf_copy (KerfVec3, lump->vertices, lump->n_vertices), lump->n_vertices,
                             corners, lump->n_triangles, NULL);
}

static gboolean
is_in_plate (const int cell[3], const void *data)
{
  return cell[0] % 2 == 0 || cell[1] % 2 == 0;
}

/* A grid of squares, of which every second one in both directions is a hole. */
static KerfMesh *
make_plate (guint holes_per_side)
{
  int side = 2 * (int) holes_per_side + 1;
  g_autoptr (KerfMesh) plate =
      kerf_shape_cells ((int[]){ side, side, 1 }, kerf_vec3 (2, 2, 10), is_in_plate, NULL);

  return kerf_mesh_transform (plate, kerf_transform_translation (kerf_vec3 (-side, -side, -5)));
}

static KerfMesh *
make_shells (guint per_side)
{
  g_autoptr (GPtrArray) posts = kerf_mesh_array_new ();

  for (guint y = 0; y < per_side; y++)
    for (guint x = 0; x < per_side; x++)
      g_ptr_array_add (posts, kerf_test_box (4.0 * x, 4.0 * y, -6, 4.0 * x + 3, 4.0 * y + 3, 6));
  return kerf_mesh_merge ((const KerfMesh *const *) posts->pdata, posts->len);
}

static KerfMesh *
make_slivers (guint sides)
{
  return kerf_shape_revolve ((KerfVec2[]){ { 40, -150 }, { 60, -150 }, { 60, 150 }, { 40, 150 } }, 4, sides);
}

static KerfMesh *
make_cone (guint sides)
{
  return kerf_shape_revolve ((KerfVec2[]){ { 0, -20 }, { 150, -20 }, { 0, 40 } }, 3, sides);
}

static KerfMesh *
make_nested_rings (guint count)
{
  g_autoptr (GPtrArray) rings = kerf_mesh_array_new ();

  for (guint i = 0; i < count; i++)
    {
      double inner = 1 + 0.2 * i, outer = inner + 0.1;

      g_ptr_array_add (
          rings,
          kerf_shape_revolve ((KerfVec2[]){ { inner, 0 }, { outer, 0 }, { outer, 4 }, { inner, 4 } }, 4, 8));
    }
  return kerf_mesh_merge ((const KerfMesh *const *) rings->pdata, rings->len);
}

/* Seconds: INFINITY for a child that ran out of time, and NAN for one that failed. */
static double
wait_for (pid_t child, double *out_megabytes)
{
  gint64 began = g_get_monotonic_time ();
  struct rusage usage;
  int status;

  wait4 (child, &status, 0, &usage);
  *out_megabytes = usage.ru_maxrss / 1024.0;
  if (WIFSIGNALED (status) && WTERMSIG (status) == SIGALRM)
    return INFINITY;
  return status == 0 ? (g_get_monotonic_time () - began) / 1e6 : NAN;
}

/* In a process of its own, since a child's peak memory counts its parent's. */
static char *
write_shape (Shape shape)
{
  char *path = kerf_test_path (shape.file);
  double megabytes;

  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return path;

  pid_t child = fork ();

  if (child == 0)
    {
      GPtrArray *bodies = kerf_bodies_new ();

      g_ptr_array_add (bodies, kerf_body_new ("part", shape.make (shape.count)));
      _exit (!kerf_export_file (
          bodies, path, &(KerfExportOptions){ .ascii = strstr (shape.file, "-text") != NULL }, NULL, NULL));
    }
  if (isnan (wait_for (child, &megabytes)))
    g_error ("cannot write %s", path);
  return path;
}

static pid_t
start (char **words, gboolean quiet)
{
  g_autofree char *folder = kerf_test_path ("out");

  g_spawn_sync (NULL, (char *[]){ (char *) "rm", (char *) "-rf", folder, NULL }, NULL, G_SPAWN_SEARCH_PATH,
                NULL, NULL, NULL, NULL, NULL, NULL);
  mkdir (folder, 0700);

  pid_t child = fork ();

  if (child == 0)
    {
      alarm (MOST_SECONDS);
      if (chdir (folder) == 0 && dup2 (open ("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0
          && (!quiet || dup2 (STDOUT_FILENO, STDERR_FILENO) >= 0))
        execv (words[0], words);
      _exit (EXIT_FAILURE);
    }
  return child;
}

/* The longest time from an interruption to the exit, over @count moments spread through a run of @seconds. */
static double
time_cancelling (char **words, double seconds, int count)
{
  gint64 longest = 0;

  for (int i = 0; i < count; i++)
    {
      pid_t child = start (words, TRUE);

      g_usleep ((gulong) (1e6 * seconds * (i + 0.5) / count));

      gint64 sent = g_get_monotonic_time ();

      kill (child, SIGINT);
      waitpid (child, NULL, 0);

      gint64 taken = g_get_monotonic_time () - sent;

      longest = MAX (longest, taken);
    }
  return longest / 1e6;
}

/* Prints a row of a Markdown table: the best time, the peak memory, and the longest time to stop. */
static gboolean
measure (const Bench *bench, const Job *job, Shape shape)
{
  g_autofree char *title = g_strdup_printf ("%s | %s", job->title, shape.file);

  if (strstr (title, bench->word) == NULL)
    return TRUE;

  g_autofree char *input = write_shape (shape);
  g_auto (GStrv) rest = g_strsplit (job->arguments, " ", -1);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  double best = INFINITY, megabytes = 0;

  g_strv_builder_add_many (builder, bench->program, job->command, input, NULL);
  g_strv_builder_addv (builder, (const char **) rest);

  g_auto (GStrv) words = g_strv_builder_end (builder);

  for (int i = 0; i < bench->n_runs && !isnan (best); i++)
    {
      double seconds = wait_for (start (words, FALSE), &megabytes);

      best = MIN (best, seconds);
    }
  if (!isfinite (best))
    printf ("| %s | %s | | |\n", title, isnan (best) ? "failed" : "over " G_STRINGIFY (MOST_SECONDS) " s");
  else if (bench->n_interruptions == 0)
    printf ("| %s | %.2f s | %.0f MB | |\n", title, best, megabytes);
  else
    printf ("| %s | %.2f s | %.0f MB | %.0f ms |\n", title, best, megabytes,
            1000 * time_cancelling (words, best, bench->n_interruptions));
  fflush (stdout);
  return !isnan (best);
}

static const Job JOBS[] = {
  { "load binary STL", "", "info", 1500000, ".stl" },
  { "load ASCII STL", "", "info", 1500000, "-text.stl" },
  { "load OBJ", "", "info", 1500000, ".obj" },
  { "load 3MF", "", "info", 1500000, ".3mf" },
  { "cut", "--plane=z=0.123 -o pieces", "cut", 1500000, ".stl" },
  { "stair", "--plane=z=0.123 " STAIR " -o pieces", "cut", 1500000, ".stl" },
  { "slice", "--layer=0.05 -o layers.slc", "slice", 1500000, ".stl" },
  { "plan", "--thicknesses=0.05,0.1,0.2 --max-layers=1200 -o layers.cli", "slice", 1500000, ".stl" },
  { "heatmap", "--goal=interference --nozzle-offset=35 --map map.csv", "orient", 92000, ".stl" },
  { "split", "--scale=5 -o pieces", "split", 92000, ".stl" },
  { "offset", "--distance=2 --tolerance=0.1 -o offset.stl", "offset", 23000, ".stl" },
  { "multi-normal", "--distance=2 --tolerance=0.1 --method=multi-normal -o offset.stl", "offset", 23000,
    ".stl" },
  { "hollow", "--wall=2 -o hollow.stl", "hollow", 23000, ".stl" },
  { "toolpath", "--tool-diameter=6 --step-down=2 -o path.nc", "toolpath", 23000, ".stl" },
};

static const Shape AWKWARD_SHAPES[] = {
  { "plate-10000-holes.stl", make_plate, HOLES_PER_SIDE },
  { "10000-shells.stl", make_shells, HOLES_PER_SIDE },
  { "tube-100000-slivers.stl", make_slivers, 100000 },
  { "cone-100000-neighbours.stl", make_cone, 100000 },
};

static const Job AWKWARD_JOBS[] = {
  { "cut", "--plane=z=0.123 -o pieces", "cut" },
  { "stair", "--plane=z=0.123 --joint=stair -o pieces", "cut" },
  { "slice", "--layer=1 -o layers.slc", "slice" },
  { "heatmap", "--nozzle-offset=35 --machine=industrial-sla --map map.csv", "orient" },
  { "split", "-o pieces", "split" },
  { "offset", "--distance=0.4 --tolerance=0.1 -o offset.stl", "offset" },
  { "toolpath", "--tool-diameter=6 --step-down=6 -o path.nc", "toolpath" },
};

/* Each of these shapes tempts only the one job. */
static const struct
{
  Job job;
  Shape shape;
} SPECIAL_RUNS[] = {
  { { "load binary STL", "", "info" }, { "lump-1500000-shuffled.stl", make_shuffled_lump, 1500000 } },
  { { "cut", "--plane=z=10 -o pieces", "cut" },
    { "plate-10000-holes-and-pins.stl", kerf_shape_brush, HOLES_PER_SIDE } },
  { { "cut", "--plane=z=0.5 -o pieces", "cut" }, { "column-10000-cavities.stl", kerf_shape_column, 10000 } },
  { { "cut", "--plane=z=2 -o pieces", "cut" }, { "500-nested-rings.stl", make_nested_rings, 500 } },
};

static gboolean
measure_sized (const Bench *bench, guint factor)
{
  gboolean all_ran = TRUE;

  for (const Job *job = JOBS; job < JOBS + G_N_ELEMENTS (JOBS); job++)
    {
      g_autofree char *file = g_strdup_printf ("lump-%u%s", job->triangles * factor, job->format);

      all_ran &= measure (bench, job, (Shape){ file, make_lump, job->triangles * factor });
    }
  return all_ran;
}

static gboolean
measure_awkward (const Bench *bench)
{
  gboolean all_ran = TRUE;

  for (const Job *job = AWKWARD_JOBS; job < AWKWARD_JOBS + G_N_ELEMENTS (AWKWARD_JOBS); job++)
    for (size_t i = 0; i < G_N_ELEMENTS (AWKWARD_SHAPES); i++)
      all_ran &= measure (bench, job, AWKWARD_SHAPES[i]);
  for (size_t i = 0; i < G_N_ELEMENTS (SPECIAL_RUNS); i++)
    all_ran &= measure (bench, &SPECIAL_RUNS[i].job, SPECIAL_RUNS[i].shape);
  return all_ran;
}

int
main (int argc, char **argv)
{
  if (argc < 3)
    {
      fputs ("Usage: bench-jobs KERF-CLI usual|large|awkward [WORD]\n", stderr);
      return 2;
    }

  g_autofree char *program = g_canonicalize_filename (argv[1], NULL);
  const char *word = argc > 3 ? argv[3] : "";

  if (g_str_equal (argv[2], "awkward"))
    return !measure_awkward (&(Bench){ program, word, 1, 3 });
  if (g_str_equal (argv[2], "large"))
    return !measure_sized (&(Bench){ program, word, 1, 0 }, 10);
  return !measure_sized (&(Bench){ program, word, 3, 8 }, 1);
}

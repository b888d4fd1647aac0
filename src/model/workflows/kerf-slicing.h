/* Planning, slicing and writing the layers of some bodies, for the window and kerf-cli alike. */
#pragma once

#include "document/kerf-export.h"
#include "layer-plan/planner.h"
#include "layers/kerf-layer-file.h"
#include "machine/kerf-machine.h"

typedef struct
{
  gboolean is_adaptive;
  double thickness;        /* of uniform layers */
  KerfPlanOptions options; /* its timing and compensation hold for uniform layers too */
  KerfLimit limit;         /* NAN for its value asks for what uniform layers would give */
} KerfSliceSettings;

/* Its options and its limit have tables of their own. */
extern const KerfParam kerf_slice_params[];

/* Bodies with their plan and layers. It never changes once made. */
typedef struct
{
  GPtrArray *bodies;          /* where they are built */
  KerfMesh *mesh;             /* all of them */
  KerfSliceSettings settings; /* with the limit's value filled in */
  KerfPlanner *planner;       /* NULL for uniform layers */
  KerfPlan *plan;             /* with its exact error, and the time of the real layers */
  KerfRunCost run_cost;
  KerfStack *stack;
} KerfSlicing;

/* Uniform layers of the machine's usual thickness; when made adaptive, all its thicknesses in the same time.
 */
KerfSliceSettings kerf_slice_settings_for_machine (const KerfMachine *machine);

/* The bodies of @build, each moved to its position in it. */
GPtrArray *kerf_bodies_place_build (const GPtrArray *bodies, guint build);

/* Slices @bodies as one. What is still good of @earlier, which may be NULL, is used again, so that a new
 * limit needs no new curve. */
KerfSlicing *kerf_slicing_new (const GPtrArray *bodies, const KerfSliceSettings *settings,
                               const KerfSlicing *earlier, const KerfJob *job, GError **error);
KerfSlicing *kerf_slicing_ref (const KerfSlicing *slicing);
void kerf_slicing_unref (KerfSlicing *slicing);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (KerfSlicing, kerf_slicing_unref)

/* Fails unless the extension is one that kerf_slicing_export() knows, or if a file may not be replaced. */
gboolean kerf_slicing_check_path (const char *path, gboolean overwrite, GError **error);

/* Slices as kerf_slicing_new() does, within the runs that the format holds, and writes by the extension of
 * @path: a layer file, or a 3MF file with the bodies and the plan. Returns what it wrote. */
KerfSlicing *kerf_slicing_export (const GPtrArray *bodies, const KerfSliceSettings *settings,
                                  const KerfSlicing *earlier, const char *path,
                                  const KerfExportOptions *options, const KerfJob *job, GError **error);

/* A translated sentence about what the limit on runs cost, or NULL if it cost nothing. */
char *kerf_slicing_describe_run_cost (const KerfSlicing *slicing);

/* The bodies, with the plan as PrusaSlicer and its relatives read a layer height profile. */
gboolean kerf_slicing_write_3mf (const KerfSlicing *slicing, const char *path,
                                 const KerfExportOptions *options, const KerfJob *job, GError **error);

/* Translated sentences about what such a file cannot set, and the person must in the slicer. */
GStrv kerf_slicing_advise_on_3mf (const KerfSlicing *slicing);

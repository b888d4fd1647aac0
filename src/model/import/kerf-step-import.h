/* Adds the objects of a mesh file as bodies. The step holds the meshes, so a project needs the file no
 * longer, and applying it mends nothing. To change the unit, copy the step, set its scale and replace it in
 * the document. */
#pragma once

#include "document/kerf-step.h"
#include "mesh/kerf-mesh-file.h"

typedef struct
{
  KerfStep step;
  char *file_name;    /* without its folder */
  GArray *objects;    /* of KerfObject */
  GArray *notes;      /* of char *: sentences about what the reader left out or assumed */
  gboolean has_units; /* the file stated its unit */
  double file_unit;   /* the millimetres that the reader took each of the file's numbers for */
  double scale;       /* millimetres for each unit of the meshes; 1 by default */
  gboolean as_is;     /* the objects have not been mended; see kerf_step_import_set_as_is() */
  GArray *failures;   /* of char *: a sentence for each object that could not be mended */
} KerfStepImport;

extern const KerfStepKind kerf_step_import_kind;

/* Reads and repairs the file. The step is as it is: nothing has been searched for crossings. */
KerfStepImport *kerf_step_import_read (const char *path, const KerfJob *job, GError **error);

/* Makes each closed object of a changeable step one clean solid, or with @as_is puts back what was read. An
 * object that cannot be mended stays as it is, with a note. Fails only when cancelled, or with
 * KERF_ERROR_LIMIT for too many crossings; then the step is as it is. */
gboolean kerf_step_import_set_as_is (KerfStepImport *import, gboolean as_is, const KerfJob *job,
                                     GError **error);

/* Sentences about what was left out, assumed or not mended. */
GStrv kerf_step_import_dup_notes (const KerfStepImport *import);

/* A step for a clean mesh that Kerf made itself. */
KerfStepImport *kerf_step_import_new (const char *name, const KerfMesh *mesh);

/* The scale at which each of the file's numbers means @millimetres, whatever unit the file states. */
double kerf_step_import_get_scale_for (const KerfStepImport *import, double millimetres);

/* The size of all the objects together with @scale in place of the step's own. */
KerfVec3 kerf_step_import_get_size (const KerfStepImport *import, double scale);

/* Whether to ask for the unit: the file states none, and the size is implausible in millimetres. */
gboolean kerf_step_import_needs_unit (const KerfStepImport *import);

/* Cuts the target bodies, and puts their named and numbered pieces in their place. */
#pragma once

#include "assembly/assembly.h"
#include "cut/cut.h"
#include "document/kerf-stage.h"
#include "pack/pack.h"

typedef struct
{
  KerfStep step;
  GArray *cuts;     /* of KerfCut */
  gboolean engrave; /* each piece's number, in a joint face */
  gboolean pins;    /* adds a body for each dowel's pin, standing beside the part */
  gboolean pack;    /* lays the pieces and pins out in builds */
  KerfPackOptions packing;
} KerfStepCut;

extern const KerfStepKind kerf_step_cut_kind;

/* The flags. Their struct is the step itself. */
extern const KerfParam kerf_step_cut_params[];

/* A KerfSerializeFunc for one KerfCut. Reading should start from kerf_cut_default(). */
void kerf_cut_serialize (KerfRecord *record, void *value);

/* The stage's report. */
typedef struct
{
  KerfCutResult *result;
  KerfAssembly *assembly;
  KerfBodyId *pieces;  /* the body of each piece of @result */
  GArray *pins;        /* of KerfBodyId */
  GPtrArray *warnings; /* translated sentences: dowels left out, a joint made flat, pieces that lock or are
                          kept together */
} KerfStepCutReport;

/* A translated sentence if plane @number, from 1, divides nothing, or else NULL. */
char *kerf_step_cut_describe_idle (const KerfCutReport *cut, guint number);

/* A flat cut through the middle of @bodies, square to their longest side. */
KerfCut kerf_step_cut_propose (const GPtrArray *bodies);

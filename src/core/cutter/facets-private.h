/* The surface near a cutter, divided into convex polygons that each lie on one side of it, or on it. */
#pragma once

#include "base/job.h"
#include "cutter/cutter-private.h"
#include "mesh/splice-private.h"

/* A facet's edge, from its vertex to that of the next. */
typedef struct
{
  guint32 vertex; /* as the splice numbers them */
  guint32 next, facet;
  guint32 twin;   /* KERF_NONE toward a triangle that is no facet; that one is on the same side */
  KerfVec2 point; /* the vertex, flattened by the cutter */
} KerfFacetEdge;

typedef struct
{
  guint32 edge; /* any of its own */
  int side;     /* 0 on the cutter */
} KerfFacet;

/* In `sides`, for a triangle that facets stand for. */
#define KERF_IN_FACETS 2

typedef struct
{
  const KerfCutter *cutter;
  KerfSplice splice; /* holds the new vertices, but no triangle yet */
  gint8 *sides;      /* for each triangle */
  KERF_ARRAY (KerfFacet) facets;
  KERF_ARRAY (KerfFacetEdge) edges;
} KerfFacets;

/* Borrows closed @mesh and @cutter. Returns FALSE when @job is cancelled; clear @self either way. */
gboolean kerf_facets_init (KerfFacets *self, const KerfMesh *mesh, const KerfCutter *cutter,
                           const KerfJob *job);
void kerf_facets_clear (KerfFacets *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (KerfFacets, kerf_facets_clear)

/* The mean of its flattened vertices. */
KerfVec2 kerf_facets_get_middle (const KerfFacets *self, guint32 facet);

KerfVec3 kerf_facets_get_area_vector (const KerfFacets *self, guint32 facet);

/* Adds the triangles of every facet on @side to the splice. */
void kerf_facets_keep (KerfFacets *self, int side, const KerfJob *job);

/* The state of the Orient tool, without widgets: what is known of a part's poses, and the work on them. */
#pragma once

#include "drawing/kerf-map-plot.h"
#include "session/kerf-session.h"
#include "workflows/kerf-orienting.h"

/* All zeros while nothing is known. */
typedef struct
{
  KerfScoring scoring;
  KerfPoseMapOptions map;
  KerfPose present, chosen, ranked[KERF_N_CHOICES];
  gboolean has_present, has_chosen;
  guint n_ranked;
} KerfPoseRanking;

typedef enum
{
  KERF_SEARCH_STARTED,  /* a step or a failure will follow */
  KERF_SEARCH_MEASURED, /* the survey is there */
  KERF_SEARCH_RANKED,   /* the map or the ranking has changed */
  KERF_SEARCH_STEP,     /* the detail is the KerfStep to preview, or NULL */
  KERF_SEARCH_REGION,   /* the region of interference is there */
  KERF_SEARCH_FAILED,   /* the detail is the GError */
} KerfSearchEvent;

/* Start it as zeros but for the first three, and stop it with kerf_pose_search_reset(). */
typedef struct
{
  KerfSession *session;
  gpointer owner; /* the GObject that holds the search and owns its work */
  void (*notify) (gpointer owner, KerfSearchEvent event, gconstpointer detail);

  KerfOrientSettings settings;
  KerfOrientOptions options;
  gboolean for_all; /* every part gets its best pose, and there is no one part */

  /* Each comes from the one before, and is NULL until then. */
  GPtrArray *part;
  KerfSurvey *survey;
  KerfPoseMap *map;
  GArray *poses;

  KerfPoseRanking ranking;
  gboolean is_hand_picked; /* so a search that ends leaves the choice alone */
  KerfMesh *region;        /* of interference in the chosen pose */
} KerfPoseSearch;

/* Drops all that is known, stops all work but exports, and takes @part, which may be NULL. */
void kerf_pose_search_reset (KerfPoseSearch *self, GPtrArray *part);

/* Finds the poses again for the present settings, or those of every part. */
void kerf_pose_search_start (KerfPoseSearch *self);
gboolean kerf_pose_search_is_running (const KerfPoseSearch *self);

/* Ranks the poses by the weights, and chooses the best unless one was picked by hand. */
void kerf_pose_search_rank (KerfPoseSearch *self);
void kerf_pose_search_choose (KerfPoseSearch *self, KerfPose pose);

/* A packed piece that no longer fitted would drop out of its build, and a part that stays needs no step. */
gboolean kerf_pose_search_needs_step (const KerfPoseSearch *self);

/* It borrows from the search. */
KerfMapPlot kerf_pose_search_get_plot (const KerfPoseSearch *self);

/* Measures the map first if need be. */
void kerf_pose_search_export (KerfPoseSearch *self, const char *path, gboolean overwrite);

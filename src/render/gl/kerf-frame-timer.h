/* Decides from the time that full frames take when to draw drafts instead, and how light. */
#pragma once

#include <glib.h>

/* Start it as { 0 }. Loads are in triangles, times in seconds. */
typedef struct
{
  size_t load;
  double seconds; /* of a full frame with that load */
  guint untimed_frames;
} KerfFrameTimer;

/* Counts a full frame, and tells whether to time it. Timing waits for the graphics card, so a fluid view is
 * seldom timed. */
gboolean kerf_frame_timer_count_frame (KerfFrameTimer *timer, size_t load);

void kerf_frame_timer_record (KerfFrameTimer *timer, size_t load, double seconds);

/* The budget for the next frame, or 0 for full detail. A @moving view is one of a run of changes; a single
 * change gets a draft only when the full frame would keep it waiting noticeably. */
size_t kerf_frame_timer_get_budget (const KerfFrameTimer *timer, size_t load, gboolean moving);

/* How long nothing must change before the full frame, which cannot be interrupted. */
double kerf_frame_timer_get_rest_delay (const KerfFrameTimer *timer, size_t load);

#include "gl/kerf-frame-timer.h"

#define FLUID_SECONDS 0.022
#define NOTICEABLE_SECONDS 0.2
#define DRAFT_SECONDS 0.012

/* Below this load a frame's time is that of its pixels, and tells nothing about triangles. */
#define LIGHT_LOAD 30000

/* Zooming and resizing change a frame's time too, so even a fluid view is timed once in this many frames. */
#define FRAMES_PER_TIMING 120

static double
predict (const KerfPace *pace, size_t load)
{
  /* Until a frame has been timed, expect a software renderer. */
  KerfPace known = pace->load > 0 ? *pace : (KerfPace){ .load = LIGHT_LOAD, .seconds = 0.03 };

  return known.seconds * MAX (1, (double) load / known.load);
}

gboolean
kerf_pace_count_frame (KerfPace *pace, size_t load)
{
  return predict (pace, load) > FLUID_SECONDS || ++pace->untimed_frames >= FRAMES_PER_TIMING;
}

void
kerf_pace_record (KerfPace *pace, size_t load, double seconds)
{
  *pace = (KerfPace){ .load = MAX (load, LIGHT_LOAD), .seconds = MAX (seconds, 1e-4) };
}

size_t
kerf_pace_get_budget (const KerfPace *pace, size_t load, gboolean moving)
{
  double seconds = predict (pace, load);

  if (seconds <= (moving ? FLUID_SECONDS : NOTICEABLE_SECONDS))
    return 0;
  return MAX (LIGHT_LOAD, load * DRAFT_SECONDS / seconds);
}

double
kerf_pace_get_rest (const KerfPace *pace, size_t load)
{
  return CLAMP (predict (pace, load), 0.15, 0.45);
}

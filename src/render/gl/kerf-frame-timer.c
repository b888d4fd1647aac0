#include "gl/kerf-frame-timer.h"

#define FLUID_SECONDS 0.022
#define NOTICEABLE_SECONDS 0.2
#define DRAFT_SECONDS 0.012

/* Below this load a frame's time is that of its pixels, and tells nothing about triangles. */
#define LIGHT_LOAD 30000

/* Zooming and resizing change a frame's time too, so even a fluid view is timed once in this many frames. */
#define FRAMES_PER_TIMING 120

/* A frame can be quicker than the clock ticks, and budgets divide by its time. */
#define LEAST_SECONDS 1e-4

static double
predict (const KerfFrameTimer *timer, size_t load)
{
  /* Until a frame has been timed, expect a software renderer. */
  KerfFrameTimer known = timer->load > 0 ? *timer : (KerfFrameTimer){ .load = LIGHT_LOAD, .seconds = 0.03 };

  return known.seconds * MAX (1, (double) load / known.load);
}

gboolean
kerf_frame_timer_count_frame (KerfFrameTimer *timer, size_t load)
{
  return predict (timer, load) > FLUID_SECONDS || ++timer->untimed_frames >= FRAMES_PER_TIMING;
}

void
kerf_frame_timer_record (KerfFrameTimer *timer, size_t load, double seconds)
{
  *timer = (KerfFrameTimer){ .load = MAX (load, LIGHT_LOAD), .seconds = MAX (seconds, LEAST_SECONDS) };
}

size_t
kerf_frame_timer_get_budget (const KerfFrameTimer *timer, size_t load, gboolean moving)
{
  double seconds = predict (timer, load);

  if (seconds <= (moving ? FLUID_SECONDS : NOTICEABLE_SECONDS))
    return 0;
  return MAX (LIGHT_LOAD, load * DRAFT_SECONDS / seconds);
}

double
kerf_frame_timer_get_rest_delay (const KerfFrameTimer *timer, size_t load)
{
  return CLAMP (predict (timer, load), 0.15, 0.45);
}

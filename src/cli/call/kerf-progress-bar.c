#include "call/kerf-progress-bar.h"

#include <stdio.h>
#include <unistd.h>

#define WIDTH 30
#define FIRST_DELAY (300 * G_TIME_SPAN_MILLISECOND)
#define INTERVAL (100 * G_TIME_SPAN_MILLISECOND)

static GMutex lock;
static GCond stopping;
static GThread *thread;
static gboolean running, drawn;

static void
erase (void)
{
  if (drawn)
    fputs ("\r\033[K", stderr);
  drawn = FALSE;
}

static void
draw (double fraction)
{
  char bar[WIDTH + 1] = { 0 };

  for (int i = 0; i < WIDTH; i++)
    bar[i] = i + 0.5 < fraction * WIDTH ? '#' : '-';
  fprintf (stderr, "\r[%s] %3d%%", bar, (int) (100 * fraction));
  drawn = TRUE;
}

static gpointer
follow (gpointer progress)
{
  gint64 due = g_get_monotonic_time () + FIRST_DELAY;

  g_mutex_lock (&lock);
  while (running)
    if (!g_cond_wait_until (&stopping, &lock, due))
      {
        draw (atomic_load ((_Atomic double *) progress));
        due = g_get_monotonic_time () + INTERVAL;
      }
  erase ();
  g_mutex_unlock (&lock);
  return NULL;
}

void
kerf_progress_bar_start (const _Atomic double *progress)
{
  if (!isatty (STDERR_FILENO) || g_strcmp0 (g_getenv ("TERM"), "dumb") == 0)
    return;
  running = TRUE;
  thread = g_thread_new ("progress", follow, (gpointer) progress);
}

void
kerf_progress_bar_stop (void)
{
  if (thread == NULL)
    return;
  g_mutex_lock (&lock);
  running = FALSE;
  g_cond_signal (&stopping);
  g_mutex_unlock (&lock);
  g_thread_join (g_steal_pointer (&thread));
}

void
kerf_progress_bar_print (const char *format, ...)
{
  va_list arguments;

  g_mutex_lock (&lock);
  erase ();
  va_start (arguments, format);
  vfprintf (stderr, format, arguments);
  va_end (arguments);
  g_mutex_unlock (&lock);
}

/* Threads that work behind the window. */
#pragma once

#include <sys/resource.h>
#include <unistd.h>

/* Where such a thread shares a core with the main one, it gets a tenth of the time. */
#define KERF_BACKGROUND_NICENESS 10

/* Makes the calling thread, and any that it starts, give way to the main thread and to a software
 * renderer's. There is no way back, so the thread must not be shared with other work. */
static inline void
kerf_thread_enter_background (void)
{
  /* On Linux each thread has a niceness of its own, and the process's id names the main thread. */
  setpriority (PRIO_PROCESS, (id_t) gettid (),
               getpriority (PRIO_PROCESS, (id_t) getpid ()) + KERF_BACKGROUND_NICENESS);
}

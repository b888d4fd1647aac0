#include "scene/kerf-background.h"

#include <sys/resource.h>
#include <unistd.h>

/* Where such a thread shares a core with the main one, it gets a tenth of the time. */
#define ADDED_NICENESS 10

/* On Linux each thread has a niceness of its own, and the process's id names the main thread. */
void
kerf_thread_enter_background (void)
{
  setpriority (PRIO_PROCESS, (id_t) gettid (), getpriority (PRIO_PROCESS, (id_t) getpid ()) + ADDED_NICENESS);
}

/* Threads that work behind the window. */
#pragma once

/* Makes the calling thread, and any that it starts, give way to the main thread and to a software
 * renderer's. There is no way back, so the thread must not be shared with other work. */
void kerf_thread_enter_background (void);

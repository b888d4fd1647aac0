/* The tolerances that several stages share. One that a single file needs is named at the top of that file. */
#pragma once

/* Of a box's size or its distance from the origin, whichever is greater: about eight float32 steps, since
 * files store no more. Points closer than this cannot be told apart; see kerf_box_epsilon(). */
#define KERF_FLOAT32_TOLERANCE 1e-6

/* Relative: far above the error of a long sum of doubles, and far below anything that float32 can store. */
#define KERF_DOUBLE_TOLERANCE 1e-9

#include "base/error.h"

G_DEFINE_QUARK (kerf - error - quark, kerf_error)

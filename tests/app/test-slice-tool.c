/* Works the Slice tool of a real window through its actions, keys and rows. */
#include "kerf-application.h"
#include "kerf-length-list.h"
#include "kerf-plan-curve.h"
#include "kerf-slice-tool-private.h"
#include "kerf-test-app.h"
#include "kerf-window-private.h"

#pragma once

#include "cut/cut.h"

/* A point of piece @index that no other piece of @result touches, so that a scope can pick it out. */
KerfVec3 kerf_find_anchor (const KerfCutResult *result, guint index, const KerfJob *job);

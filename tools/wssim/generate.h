/* SPDX-License-Identifier: GPL-2.0 */
/* Seeded reference patterns. */
#ifndef WSSIM_GENERATE_H
#define WSSIM_GENERATE_H

#include "trace.h"

/**
 * generate_trace() - add the references of some patterns to a trace, or fail()
 * @specs: each is NAME[,KEY=VALUE...].  Those of one process follow one
 *	another, and processes run side by side.
 * @nr: how many
 * @seed: the same seed gives the same references
 * @trace: where they go
 */
bool generate_trace(const char *const *specs, size_t nr, u64 seed, struct trace *trace);

#endif /* WSSIM_GENERATE_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* Stages: a pattern that runs on a region, for a time and at a pace. */
#ifndef WSLOAD_STAGE_H
#define WSLOAD_STAGE_H

#include "../lib/cycles.h"
#include "../lib/pattern.h"
#include "../lib/region.h"

/*
 * Reading the clock can be a system call, so a running stage watches the cycle
 * counter and looks up from its work only about once a millisecond.
 */
#define CYCLES_PER_LOOK cycles_in_about_1ms()

/**
 * struct stage - One part of a workload.
 * @pattern: its touches; the caller frees it
 * @max_ns: end after so long, unless 0
 * @nap_ns: sleep so long after each @burst, unless 0
 * @burst: touches between two naps
 */
struct stage {
	struct pattern pattern;
	uint64_t max_ns, nap_ns, burst;
};

/* By enum pattern_kind. */
extern const char *const stage_names[];

/**
 * stage_parse() - Make a stage from "NAME[,KEY=VALUE...]", or exit.
 * @s: the result
 * @text: the description, which is overwritten
 * @r: the region, for its size and seed
 * @writes_pct: the share of writes, unless @text gives one
 */
void stage_parse(struct stage *s, char *text, const struct region *r, unsigned int writes_pct);

/** stage_step() - Touch the next page of the region that @s was made for. */
void stage_step(struct stage *s, struct region *r);

/** stage_nap() - Sleep, unless a signal comes, if a burst has just ended; true if it has. */
bool stage_nap(const struct stage *s);

#endif

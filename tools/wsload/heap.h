/* SPDX-License-Identifier: GPL-2.0 */
/* Anonymous memory that is used in step with the stages, as a database does its heap. */
#ifndef WSLOAD_HEAP_H
#define WSLOAD_HEAP_H

#include "stage.h"

/**
 * struct heap - The memory and its use; all zeroes is none.
 * @region: the memory
 * @stage: its pattern
 * @pct: its touches for each hundred of the stages'
 * @due: hundredths of a touch that it is behind
 */
struct heap {
	struct region region;
	struct stage stage;
	uint64_t pct, due;
};

/**
 * heap_parse() - Make a heap from "SIZE:PCT:STAGE", or exit.
 * @h: the result, not yet mapped
 * @text: the description, which is overwritten
 * @seed: that of the stages
 * @writes_pct: as for stage_parse()
 */
void heap_parse(struct heap *h, char *text, uint64_t seed, unsigned int writes_pct);

/** heap_step() - Make the touches that go with one of the stages'. */
static inline void heap_step(struct heap *h)
{
	for (h->due += h->pct; h->due >= 100; h->due -= 100)
		stage_step(&h->stage, &h->region);
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Frame placement, and what it does to a physically indexed cache. */
#ifndef WSSIM_CACHE_H
#define WSSIM_CACHE_H

#include "trace.h"

enum placement {
	PLACE_ARBITRARY,
	PLACE_COLOURING,
	PLACE_BIN_HOPPING,
};

/* What users call each placement, then NULL. */
extern const char *const placement_names[];

/**
 * struct cache_config - a set-associative cache with LRU sets; a zero is a default
 * @bytes: its size
 * @ways: lines in a set
 * @line: bytes in a line
 */
struct cache_config {
	u32 bytes, ways, line;
};

/**
 * struct cache_stats - what a run cost the cache
 * @misses: all of them
 * @conflicts: those that a fully associative cache of the same size would have hit
 */
struct cache_stats {
	u64 misses, conflicts;
};

/** cache_configure() - fill in defaults, and fail() if @config cannot serve @trace */
bool cache_configure(struct cache_config *config, const struct trace *trace);

/** cache_run() - run @trace under @engine, placing each page as it comes in */
struct cache_stats cache_run(const struct trace *trace, const struct engine_config *engine,
			     const struct cache_config *config, enum placement placement);

#endif /* WSSIM_CACHE_H */

// SPDX-License-Identifier: GPL-2.0
/* Belady's optimum: a heap of the resident pages, with the furthest next use on top. */
#include <stdlib.h>

#include "engine_internal.h"

/**
 * struct opt - the mode's state
 * @after: for each reference, the next to the same page, or ENGINE_NONE
 * @due: for each page, its next reference
 * @heap: the resident pages
 * @place: where each page is in @heap
 * @size: how many there are
 */
struct opt {
	u32 *after, *due;
	u32 *heap, *place, size;
};

static void put(struct opt *opt, u32 place, u32 page)
{
	opt->heap[place] = page;
	opt->place[page] = place;
}

static void sift_up(struct opt *opt, u32 place, u32 page)
{
	for (; place && opt->due[opt->heap[(place - 1) / 2]] < opt->due[page];
	     place = (place - 1) / 2)
		put(opt, place, opt->heap[(place - 1) / 2]);
	put(opt, place, page);
}

static u32 opt_evict(struct engine *engine)
{
	struct opt *opt = engine->state;
	u32 victim = opt->heap[0], hole = 0, child;

	/* Sink the hole to a leaf, and fill it with the last page. */
	opt->size--;
	while ((child = 2 * hole + 1) < opt->size) {
		if (child + 1 < opt->size &&
		    opt->due[opt->heap[child + 1]] > opt->due[opt->heap[child]])
			child++;
		put(opt, hole, opt->heap[child]);
		hole = child;
	}
	if (opt->size)
		sift_up(opt, hole, opt->heap[opt->size]);

	engine->stats.writebacks += !!(engine->records[victim].flags & WSP_DIRTY);
	engine->records[victim].flags = WSP_KNOWN;
	return victim;
}

static void opt_load(struct engine *engine, u32 page)
{
	struct opt *opt = engine->state;

	engine->records[page].flags = WSP_KNOWN | WSP_RESIDENT;
	sift_up(opt, opt->size++, page);
}

static void opt_use(struct engine *engine, size_t index, const struct engine_step *step)
{
	struct opt *opt = engine->state;

	if (step->write)
		engine->records[step->page].flags |= WSP_DIRTY;
	opt->due[step->page] = opt->after[index];
	sift_up(opt, opt->place[step->page], step->page);
}

static void opt_start(struct engine *engine)
{
	const struct engine_trace *trace = engine->trace;
	struct opt *opt = engine_alloc(1, sizeof(*opt));

	opt->after = engine_alloc(trace->nr_refs, sizeof(*opt->after));
	opt->due = engine_alloc(trace->nr_pages, sizeof(*opt->due));
	opt->place = engine_alloc(trace->nr_pages, sizeof(*opt->place));
	opt->heap = engine_alloc(engine->config.frames, sizeof(*opt->heap));

	memset(opt->due, 0xff, trace->nr_pages * sizeof(*opt->due));
	for (size_t i = trace->nr_refs; i--;) {
		opt->after[i] = opt->due[trace->refs[i] / 2];
		opt->due[trace->refs[i] / 2] = i;
	}
	engine->state = opt;
}

static void opt_stop(struct engine *engine)
{
	struct opt *opt = engine->state;

	free(opt->after);
	free(opt->due);
	free(opt->place);
	free(opt->heap);
}

const struct engine_mode engine_opt = {
	.start = opt_start,
	.stop = opt_stop,
	.evict = opt_evict,
	.load = opt_load,
	.use = opt_use,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * Replacement within a process is exact LRU and its working set is exact, so
 * what a run shows is due to allocation and load control alone.
 */
#include <stdlib.h>

#include "process.h"

void process_start(struct process *p, const struct trace *trace, u32 index)
{
	const struct engine_trace *t = &trace->engine;
	u32 first = 0, end;

	while (t->pages[first].process != index)
		first++;
	for (end = first; end < t->nr_pages && t->pages[end].process == index;)
		end++;

	for (size_t i = 0; i < t->nr_refs; i++) {
		if (t->pages[trace_page(trace, i)].process != index)
			continue;
		p->script = grown(p->script, p->length, sizeof(*p->script));
		p->script[p->length++] = t->refs[i] - 2 * first;
	}
	p->pages = zeroed(end - first, sizeof(*p->pages));
	TAILQ_INIT(&p->memory);
	TAILQ_INIT(&p->window);
}

void process_end(struct process *p)
{
	free(p->script);
	free(p->pages);
}

void process_fetch(struct process *p, struct page *page)
{
	page->resident = true;
	TAILQ_INSERT_TAIL(&p->memory, page, in_memory);
	p->figures.claim.resident++;
}

bool process_evict(struct process *p)
{
	struct page *page = TAILQ_FIRST(&p->memory);
	bool dirty = page->dirty;

	page->resident = false;
	page->dirty = false;
	TAILQ_REMOVE(&p->memory, page, in_memory);
	p->figures.claim.resident--;
	return dirty;
}

static void leave_window(struct process *p, struct page *page)
{
	page->working = false;
	TAILQ_REMOVE(&p->window, page, in_window);
	p->wss--;
}

void process_step(struct process *p, u64 now_ns, u64 tau)
{
	struct page *page = process_next_page(p);

	p->figures.claim.size += !page->used_refs;
	page->dirty |= p->script[p->next] % 2;
	page->used_ns = now_ns;
	page->used_refs = ++p->refs;
	if (++p->next == p->length)
		p->next = 0;

	TAILQ_REMOVE(&p->memory, page, in_memory);
	TAILQ_INSERT_TAIL(&p->memory, page, in_memory);

	if (page->working)
		leave_window(p, page);
	page->working = true;
	TAILQ_INSERT_TAIL(&p->window, page, in_window);
	p->wss++;
	if (p->refs - TAILQ_FIRST(&p->window)->used_refs >= tau)
		leave_window(p, TAILQ_FIRST(&p->window));
}

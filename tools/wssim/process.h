/* SPDX-License-Identifier: GPL-2.0 */
/* A process of the simulated machine: its references, resident pages and working set. */
#ifndef WSSIM_PROCESS_H
#define WSSIM_PROCESS_H

#include <sys/queue.h>

#include "../../module/policy/control/tick.h"
#include "trace.h"

/**
 * struct page - one page of a process
 * @in_memory: its place among the resident pages
 * @in_window: its place in the working set
 * @used_ns: the real time of its last use
 * @used_refs: the owner's time then, from 1; 0 if it has never been used
 * @resident: it has a frame
 * @dirty: it must be written before it can go
 * @working: it is in the working set
 */
struct page {
	TAILQ_ENTRY(page) in_memory, in_window;
	u64 used_ns, used_refs;
	bool resident, dirty, working;
};

TAILQ_HEAD(page_queue, page);

/**
 * struct process - one process
 * @figures: what the policies know; its size and what is resident are always up to date
 * @script: its references, as in an engine's trace but counted from its first page
 * @length: how many
 * @next: the one that it makes next
 * @pages: all of its pages
 * @memory: the resident ones, least recently used first
 * @window: the working set, likewise
 * @wss: the pages in it
 * @refs: references made, which is its virtual time
 * @ready_ns: when it can next run, or fetch
 * @suspended_ns: when it was last suspended
 * @to_load: the next page of @window to prepage, or NULL
 * @strays: faults since the last tick on pages that had left the working set
 */
struct process {
	struct wsp_process figures;
	u32 *script;
	size_t length, next;
	struct page *pages;
	struct page_queue memory, window;
	u32 wss;
	u64 refs, ready_ns, suspended_ns;
	struct page *to_load;
	u64 strays;
};

/** process_start() - make @p, which is all zeroes, a copy of process @index of @trace */
void process_start(struct process *p, const struct trace *trace, u32 index);

/** process_end() - release what @p holds */
void process_end(struct process *p);

/** process_next_page() - the page that @p refers to next */
static inline struct page *process_next_page(const struct process *p)
{
	return &p->pages[p->script[p->next] / 2];
}

/** process_fetch() - give @page a frame */
void process_fetch(struct process *p, struct page *page);

/** process_evict() - take the frame of the least recently used page; true if that was dirty */
bool process_evict(struct process *p);

/** process_step() - make the next reference, to a resident page; @tau is in references */
void process_step(struct process *p, u64 now_ns, u64 tau);

#endif /* WSSIM_PROCESS_H */

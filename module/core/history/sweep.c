// SPDX-License-Identifier: GPL-2.0
/*
 * Feeds what the sampler sees into each source's history.
 */
#include <linux/delay.h>

#include "compat/task.h"
#include "core/base/trace.h"
#include "mm/split.h"
#include "sweep.h"

/* The sampler speaks the history's language, without knowing of it. */
static_assert(WSM_RESIDENT == WSP_RESIDENT && WSM_DIRTY == WSP_DIRTY && WSM_HELD == WSP_HELD &&
	      WSM_FILE == WSP_FILE && WSM_DUP == WSP_DUP && WSM_USED == WSP_SEEN_USED &&
	      WSM_GONE == WSP_SEEN_GONE && WSM_IN_SWAP == WSP_SEEN_SWAP &&
	      WSM_FREED == WSP_SEEN_FREED);

/* Tables sampled at a time: 64 MiB, or well under a millisecond with both locks. */
#define SLICE_TABLES	32

#define LOCK_TRIES	8
#define LOCK_PAUSE_US	250

#define FAULTS(kind) faults[WS_FAULTS_##kind - WS_FAULTS_ZERO]

static void note_return(struct ws_history *h, struct ws_source *src, unsigned long address,
			const struct wsp_page *page, bool file)
{
	u32 age = wsp_age(&src->past.owner, page);

	src->visit.back[file]++;
	wsp_returns_add(&src->past.returns, age);
	if (trace_wsclock_refault_enabled())
		trace_wsclock_refault(h->cg->id, pid_nr(src->pid), address, age,
				      wsp_distance(&src->past.owner, age));
}

/* What only the module cares about, before the records are overwritten. */
static void note_changes(struct ws_history *h, struct ws_source *src, const struct ws_chunk *chunk)
{
	struct ws_visit *v = &src->visit;
	u8 *seen = h->sampler.seen;
	unsigned int i;

	for (i = 0; i < PTRS_PER_PTE; i++) {
		const struct wsp_page *page = &chunk->pages[i];

		if (!(seen[i] & WSM_RESIDENT))
			continue;
		/* It has not come back: it has yet to go. */
		if (v->batches_out && page->flags & WSP_EVICTED && !(seen[i] & WSM_USED)) {
			seen[i] = 0;
			src->stale = true;
			continue;
		}
		if (!(page->flags & WSP_KNOWN))
			v->fresh[!!(seen[i] & WSM_FILE)]++;
		else if (!(page->flags & WSP_RESIDENT))
			note_return(h, src, chunk->base + i * PAGE_SIZE, page, seen[i] & WSM_FILE);

		if (!(seen[i] & WSM_FOREIGN)) {
			v->dups += !!(seen[i] & WSM_DUP);
			continue;
		}
		seen[i] &= ~WSM_FOREIGN;
		v->foreign++;
		if (seen[i] & WSM_DUP)
			continue;
		src->past.owner.counting.foreign++;
		if (seen[i] & WSM_USED ||
		    (page->flags & WSP_KNOWN && !wsp_old(&src->past.owner, page)))
			v->foreign_wss++;
	}
}

/* Chunks that the sampler passed over have lost their page tables. */
static void drop_chunks_below(struct ws_history *h, struct ws_source *src, unsigned long address)
{
	struct ws_visit *v = &src->visit;

	for (; v->cursor && v->cursor->base < address; h->nr_chunks--)
		v->cursor = ws_chunk_remove(&src->chunks, v->cursor);
}

/* The chunk for the table last sampled, or NULL if there is nothing to keep. */
static struct ws_chunk *chunk_for(struct ws_history *h, struct ws_source *src)
{
	const struct wsm_sampler *s = &h->sampler;
	struct ws_chunk *chunk;

	drop_chunks_below(h, src, s->base);
	chunk = src->visit.cursor;
	if (chunk && chunk->base == s->base)
		return chunk;
	if (!(s->any & WSM_RESIDENT))
		return NULL;

	chunk = ws_history_room(h) < WS_CHUNK_BYTES ? NULL : ws_chunk_add(&src->chunks, s->base);
	if (chunk)
		h->nr_chunks++;
	else
		src->untracked = true;
	return chunk;
}

static void absorb(struct ws_history *h, struct ws_source *src, struct ws_chunk *chunk)
{
	struct wsm_sampler *s = &h->sampler;
	struct ws_visit *v = &src->visit;
	unsigned int i;

	/* An absent page says nothing of whose it was, so a new mapping starts clean. */
	if (chunk->layout != s->layout)
		for (i = 0; i < PTRS_PER_PTE; i++)
			if (!s->seen[i])
				s->seen[i] = WSM_GONE;
	chunk->layout = s->layout;
	chunk->occupied = s->any & WSM_RESIDENT;
	chunk->has_files = s->any & WSM_FILE;

	if (v->faulted || v->batches_out || s->any & (WSM_FOREIGN | WSM_DUP))
		note_changes(h, src, chunk);
	chunk->barren = wsp_barren(s->seen, PTRS_PER_PTE);
	src->version++;

	if (wsp_sweep_span(&v->sweep, &src->past, chunk->pages, s->seen, PTRS_PER_PTE)) {
		v->cursor = ws_chunk_next(chunk);
	} else {
		v->cursor = chunk;
		drop_chunks_below(h, src, chunk->base + 1);
	}
}

/* Returns false if there is none left. */
static bool sample_table(struct ws_history *h, struct ws_source *src)
{
	u32 *splits = h->splits ? &h->splits : &src->past.owner.splits;
	struct wsm_sampler *s = &h->sampler;
	struct ws_chunk *chunk;

	h->shared.room = ws_history_room(h);
	h->shared.overflowed = false;
	if (!wsm_sample_next(s))
		return false;
	src->untracked |= h->shared.overflowed;
	chunk = chunk_for(h, src);
	/* The daemon may be giving way, and the kernel may not be preemptible. */
	wsc_resched();
	if (chunk)
		absorb(h, src, chunk);
	wsc_resched();

	/* A huge page that is not in use needs no closer look: it goes whole. */
	if (*splits && s->huge && (s->any & (WSM_USED | WSM_HELD)) == WSM_USED &&
	    wsm_split_huge(s->mm, s->base)) {
		(*splits)--;
		ws_count(h->cg, WS_HUGE_SPLITS, 1);
	}
	return true;
}

/* Returns whether it reached the end of the address space. */
static bool sample_source(struct ws_history *h, struct ws_source *src)
{
	unsigned int tries = 0;

	for (;;) {
		int err = wsm_mm_trylock(src->mm), tables = 0;

		if (err == -ESRCH || (err && ++tries == LOCK_TRIES))
			return false;
		if (!err) {
			src->visit.batches_out = atomic_read_acquire(&h->batches_out);
			src->visit.sweep.policy = ws_policy(h->cg);
			tries = 0;
			while (tables < SLICE_TABLES && sample_table(h, src))
				tables++;
			wsm_sample_pause(&h->sampler);
			if (tables < SLICE_TABLES)
				return true;
		}

		up(&h->cg->lock);
		if (err)
			usleep_range(LOCK_PAUSE_US, 2 * LOCK_PAUSE_US);
		wsc_resched();
		down(&h->cg->lock);
	}
}

/*
 * The kernel counts a process's faults only as major and minor.  We split the
 * major ones between swap and files as the pages that arrived are split.  Its counts
 * were read before the pass, so some new pages are explained only by the next ones.
 */
static void count_faults(struct ws_source *src, struct ws_findings *found)
{
	const struct ws_visit *v = &src->visit;
	u64 major = src->did.major - src->swept.major, minor = src->did.minor - src->swept.minor;
	u64 read = (src->did.read - src->swept.read) >> PAGE_SHIFT;
	u64 file = v->fresh[1] + v->back[1], zero = min_t(u64, src->early + v->fresh[0], minor);
	u64 on_files = file ? major * file / (file + v->back[0]) : 0;

	src->early = min_t(u64, v->fresh[0], src->early + v->fresh[0] - zero);
	found->FAULTS(ZERO) += zero;
	found->FAULTS(MINOR) += minor - zero;
	found->FAULTS(FILE) += on_files;
	found->FAULTS(SWAP) += major - on_files;
	found->own_refaults += src->past.owner.census.own_refaults;
	found->refaults += src->past.returns.pages;
	found->file_refaults += v->back[1];
	/* A new process maps thousands of pages that are cached, and waits for none of them. */
	found->first_reads += min_t(u64, v->fresh[1], wsp_less(read, src->past.returns.pages));
}

/*
 * Of the uses of a shared page, each source sees only its own.  They are about as frequent
 * in its own time as all of them are in real time, so that is what it is priced in.
 */
static bool is_private(const struct ws_source *src)
{
	return src->held > src->past.owner.census.resident / 2;
}

static void begin_visit(struct ws_history *h, struct ws_source *src, const struct wsp_sweep *sweep)
{
	struct ws_visit *v = &src->visit;

	*v = (struct ws_visit) {
		.sweep = *sweep,
		.under_way = true,
		.cursor = ws_chunk_from(&src->chunks, 0),
		.faulted = src->stale || src->did.minor != src->swept.minor ||
			   src->did.major != src->swept.major,
	};
	v->sweep.tau_ms = h->cg->set.tau_ms;
	v->sweep.idle_ms = h->cg->set.idle_ms;
	v->sweep.now_ms = ws_now_ms();
	v->sweep.asleep_ms = is_private(src) ? src->census_ms : v->sweep.now_ms;
	/* A running thread's CPU time is only brought up to date by the tick. */
	v->sweep.cpu_ns = src->did.cpu - src->swept.cpu ?: src->on_cpu;
	src->swept.cpu = src->did.cpu;
	src->stale = false;
	src->untracked = false;

	spin_lock(&h->figures_lock);
	wsp_sweep_begin(&v->sweep, &src->past);
	spin_unlock(&h->figures_lock);
}

static void end_visit(struct ws_history *h, struct ws_source *src, struct ws_findings *found)
{
	const struct wsp_census *census = &src->past.owner.census;
	struct ws_visit *v = &src->visit;
	u64 cpu = src->swept.cpu;

	drop_chunks_below(h, src, ULONG_MAX);
	v->sweep.major_faults = src->did.major - src->swept.major;
	spin_lock(&h->figures_lock);
	wsp_sweep_end(&v->sweep, &src->past);
	spin_unlock(&h->figures_lock);

	src->not_ours = v->foreign + v->dups;
	src->foreign_wss = v->foreign_wss;
	src->resident_once = wsp_own_resident(census);
	src->held = wsp_less(census->resident, src->not_ours);
	src->drained = 0;
	count_faults(src, found);
	src->swept = src->did;
	/* Its clock has yet to move by what it has run since the pass began. */
	src->swept.cpu = cpu;
	src->census_ms = v->sweep.now_ms;
	trace_wsclock_sweep(h->cg->id, pid_nr(src->pid), census->wss, census->resident,
			    v->spent_ns);
}

/*
 * Where writers keep taking mmap_lock, a pass that began afresh each time might
 * never reach the high addresses.
 */
bool ws_sweep_visit(struct ws_history *h, struct ws_source *src, const struct wsp_sweep *sweep,
		    struct ws_findings *found)
{
	struct wsm_sampler *s = &h->sampler;
	struct ws_visit *v = &src->visit;
	u64 start = ktime_get_ns();

	__clear_bit(src->id, h->shared.pending);
	if (!v->under_way)
		begin_visit(h, src, sweep);
	s->mm = src->mm;
	s->memcg = h->cg->memcg;
	s->shared = &h->shared;
	s->mapper = src->id;
	s->next = v->next;
	s->nr_used = 0;
	v->under_way = !sample_source(h, src);
	found->cleared += wsm_sample_finish(s);
	v->spent_ns += ktime_get_ns() - start;
	h->visits++;

	if (v->under_way) {
		/* Meanwhile pages may arrive, on either side of where it stopped. */
		v->next = s->next;
		v->faulted = true;
		src->stale = true;
	} else {
		end_visit(h, src, found);
	}
	found->absent += src->past.owner.census.known - src->past.owner.census.resident;
	return !v->under_way;
}

void ws_sweep_tally(const struct ws_history *h, const struct ws_source *src,
		    struct ws_findings *found)
{
	u32 wss = src->past.owner.census.wss - src->past.owner.census.wss_dup;

	found->awaited += ws_round_awaits(h, src);
	found->wss += wss;
	found->loading += src->past.reuse.real_ms ? 0 : wss;
	found->resident += src->resident_once;
}

void ws_sweep_finish(struct ws_history *h, const struct ws_findings *found, bool incomplete)
{
	u64 oldest_ms = ws_now_ms();
	struct ws_source *src;
	unsigned long id;

	ws_for_each_source(src, id, h) {
		oldest_ms = min(oldest_ms, src->census_ms);
		incomplete |= src->untracked;
	}
	wsm_shared_age(&h->shared);
	h->splits = 0;
	h->cached = found->cache_resident;
	WRITE_ONCE(h->resident, found->resident + found->cache_resident);
	WRITE_ONCE(h->absent, found->absent);
	WRITE_ONCE(h->degraded, incomplete);

	if (!found->awaited)
		ws_publish(h->cg, WS_WSS_AGE_MS, oldest_ms);
	ws_publish(h->cg, WS_TRACKED, h->nr_chunks * PTRS_PER_PTE);
	ws_publish(h->cg, WS_HISTORY_BYTES, ws_history_bytes(h));
	ws_publish(h->cg, WS_IS_DEGRADED, incomplete);
}

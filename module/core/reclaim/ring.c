// SPDX-License-Identifier: GPL-2.0
/*
 * Hosts the replacement policies: shows them the history as a ring, and acts on
 * the pages that they name.
 *
 * A hand moves over history alone.  Page tables are read only for the pages
 * that it stops at, to confirm that each is still there and still unused.
 */
#include "compat/task.h"
#include "core/base/trace.h"
#include "mm/split.h"
#include "policy/replace/hand.h"
#include "ring.h"

/* A folio of more than this share of memory is too much to give up at once. */
#define BULKY_SHARE 64

static struct ws_ring *to_ring(struct wsp_ring *ring)
{
	return container_of(ring, struct ws_ring, ring);
}

static struct ws_chunk *occupied_chunk_from(struct ws_source *src, unsigned long address,
					    bool by_files)
{
	struct ws_chunk *chunk = ws_chunk_from(&src->chunks, address);

	while (chunk && !(by_files ? chunk->has_files : chunk->occupied))
		chunk = ws_chunk_next(chunk);
	return chunk;
}

static bool has_file_pages(const struct wsp_census *census)
{
	return memchr_inv(census->ages[1], 0, sizeof(census->ages[1]));
}

bool ws_ring_includes(const struct ws_ring *r, struct ws_source *src)
{
	const struct wsp_census *census = &src->past.owner.census;

	return src->ring.excluded != r->rc->choices && src->ring.spent != src->version &&
	       census->evictable && (!r->ring.files_only || has_file_pages(census)) &&
	       ws_source_in_scope(src, r->batch->scope);
}

static bool ring_span(struct wsp_ring *ring, u64 key, struct wsp_span *span)
{
	unsigned long id, first_id = key >> WS_KEY_TABLE_BITS;
	u64 table = key & (BIT_ULL(WS_KEY_TABLE_BITS) - 1);
	struct ws_ring *r = to_ring(ring);
	struct ws_source *src;

	xa_for_each_range(&r->rc->history->sources, id, src,
			  r->only ? max_t(u64, first_id, r->only->id) : first_id,
			  r->only ? r->only->id : WS_MAX_SOURCES) {
		struct ws_chunk *chunk;

		if (!r->only && !ws_ring_includes(r, src))
			continue;
		chunk = occupied_chunk_from(src, id == first_id ? table << PMD_SHIFT : 0,
					    ring->files_only);
		if (!chunk)
			continue;
		*span = (struct wsp_span) {
			.pages = chunk->pages,
			.nr = PTRS_PER_PTE,
			.owner = &src->past.owner,
			.key = (u64)id << WS_KEY_TABLE_BITS | chunk->base >> PMD_SHIFT,
			.barren = chunk->barren,
		};
		wsc_resched();
		return true;
	}
	return false;
}

void ws_ring_close(struct ws_ring *r)
{
	if (!r->locked)
		return;
	wsm_batch_leave(r->batch);
	wsm_mm_unlock(r->locked->mm);
	r->locked = NULL;
}

static bool lock_source(struct ws_ring *r, struct ws_source *src)
{
	if (r->locked == src)
		return true;
	ws_ring_close(r);
	if (wsm_mm_trylock(src->mm)) {
		ws_ring_exclude(r, src);
		r->ring.stop = true;
		return false;
	}
	r->locked = src;
	return true;
}

/*
 * A large folio goes whole, so it waits while any part of it is in the working
 * set and younger than the page that was named.
 */
static bool part_is_hotter(struct ws_source *src, struct wsp_page *first, struct wsp_page *end,
			   u32 age)
{
	const struct wsp_owner *owner = &src->past.owner;

	for (; first < end; first++)
		if (first->flags & WSP_RESIDENT && wsp_age(owner, first) < min(age, owner->tau))
			return true;
	return false;
}

/*
 * A policy that names a page in the working set expects it back, so no more should
 * go than is wanted.  Its owner may even be partway through this huge page.
 */
static bool too_bulky(const struct ws_ring *r, const struct ws_source *src,
		      const struct wsm_victim *victim, u32 age)
{
	return r->selecting && age < src->past.owner.tau && !victim->shared &&
	       !(victim->vma->vm_flags & VM_HUGEPAGE) &&
	       folio_nr_pages(victim->folio) > wsm_usage(r->batch->scope->memcg) / BULKY_SHARE;
}

/* Returns the first of @victim's records that are in @chunk, and sets @end past the last. */
static struct wsp_page *records_of(struct ws_chunk *chunk, const struct wsm_victim *victim,
				   struct wsp_page **end)
{
	long start = (long)(victim->address - chunk->base) >> PAGE_SHIFT;

	*end = chunk->pages + min_t(long, start + folio_nr_pages(victim->folio), PTRS_PER_PTE);
	return &chunk->pages[max(start, 0L)];
}

/* A folio is spared whole: asked again for another part, it may have lost its accessed bits. */
static bool spare(struct wsp_page *page, struct wsp_page *end)
{
	for (; page < end; page++)
		if (page->flags & WSP_RESIDENT)
			page->flags |= WSP_HELD;
	return false;
}

/* Those would get the same answer, each after another look at the page table. */
static bool spare_older(struct ws_source *src, struct wsp_page *page, struct wsp_page *end, u32 age)
{
	for (; page < end; page++)
		if (wsp_age(&src->past.owner, page) >= age)
			spare(page, page + 1);
	return false;
}

static bool take_folio(struct ws_ring *r, struct ws_source *src, struct ws_chunk *chunk,
		       const struct wsm_victim *victim, u32 age)
{
	struct wsp_page *end, *page = records_of(chunk, victim, &end);
	long nr = folio_nr_pages(victim->folio);

	if ((victim->used && !r->batch->insist) ||
	    !wsm_scope_allows(r->batch->scope, victim->folio))
		return spare(page, end);
	/* One touch during the write would bring all of it back.  The hand meets its parts next. */
	if (nr > 1 && (victim->used || too_bulky(r, src, victim, age)) &&
	    wsm_split_folio(victim->folio)) {
		ws_count(r->rc->cg, WS_HUGE_SPLITS, 1);
		return false;
	}
	if (nr > 1 && part_is_hotter(src, page, end, age))
		return spare_older(src, page, end, age);
	if (!wsm_batch_add_mapped(r->batch, victim))
		return spare(page, end);

	trace_wsclock_evict(r->rc->cg->id, pid_nr(src->pid), victim->address, nr, age,
			    victim->dirty, !folio_test_swapbacked(victim->folio));
	for (; page < end; page++)
		if (page->flags & WSP_RESIDENT)
			ws_source_evicted(src, page);
	ws_cache_mapped_evicted(&r->rc->cache, nr);
	if (r->selecting)
		wsp_lean_chosen(&r->rc->transit, &src->past.owner, age, nr);
	return true;
}

static bool take(struct ws_ring *r, struct ws_source *src, struct ws_chunk *chunk,
		 unsigned int index)
{
	struct wsp_page *page = &chunk->pages[index];
	struct wsm_victim victim;
	bool taken = false;

	if (lock_source(r, src) &&
	    wsm_victim_find(&victim, src->mm, chunk->base + index * PAGE_SIZE,
			    &r->rc->history->shared, src->id)) {
		taken = take_folio(r, src, chunk, &victim, wsp_age(&src->past.owner, page));
		folio_put(victim.folio);
	}
	if (!taken)
		page->flags |= WSP_HELD;
	/* Either way the history is now ahead of its census. */
	src->stale = true;
	r->ring.stop |= ws_ring_full(r);
	return taken;
}

/* Starting a write and evicting are one act here: the laundry does the waiting. */
static bool ring_take(struct wsp_ring *ring, const struct wsp_span *span, unsigned int index)
{
	return take(to_ring(ring), container_of(span->owner, struct ws_source, past.owner),
		    container_of(span->pages, struct ws_chunk, pages[0]), index);
}

void ws_ring_open(struct ws_ring *r, struct ws_reclaimer *rc, struct wsm_batch *batch,
		  unsigned int want)
{
	*r = (struct ws_ring) {
		.ring = {
			.span = ring_span,
			.evict = ring_take,
			.clean = ring_take,
			.tuning = &rc->cg->set.tuning,
			.files_only = !wsm_scope_swaps(batch->scope, batch->scope->memcg),
		},
		.rc = rc,
		.batch = batch,
		.want = want,
	};
	rc->choices++;
}

void ws_ring_select(struct ws_ring *r, const struct wsp_policy *policy, struct ws_source *src)
{
	struct wsp_hand *hand = src ? &src->ring.hand : &r->rc->hand;
	u64 steps = hand->steps, laps = hand->laps, overcommits = hand->overcommits;
	unsigned long before = r->batch->pages;

	r->only = src;
	r->ring.hand = hand;
	r->ring.stop = false;
	/* Our caller has found that the writes under way are not enough. */
	r->ring.writing = 0;
	r->selecting = true;
	policy->select(&r->ring, r->want - r->batch->pages);
	r->selecting = false;
	/* Only a sweep makes a page evictable. */
	if (src && r->batch->pages == before && !r->ring.stop)
		src->ring.spent = src->version;

	r->rc->steps += hand->steps - steps;
	ws_count(r->rc->cg, WS_HAND_STEPS, hand->steps - steps);
	ws_count(r->rc->cg, WS_HAND_LAPS, hand->laps - laps);
	ws_count(r->rc->cg, WS_OVERCOMMITS, hand->overcommits - overcommits);
}

u64 ws_ring_price(struct ws_ring *r, const struct wsp_policy *policy)
{
	struct ws_reclaimer *rc = r->rc;
	struct ws_source *src;
	unsigned long id;

	if (rc->priced != rc->history->visits) {
		rc->priced = rc->history->visits;
		/* After this survey their own hands could not tell that they have been swept. */
		ws_for_each_source(src, id, rc->history)
			if (!src->past.owner.surveyed)
				src->ring.hand.quota = 0;
		r->only = NULL;
		r->ring.hand = &rc->hand;
		wsp_survey(&r->ring, policy->price, 1);
	}
	return rc->hand.population < wsp_cache_room(rc->cache.gauges.usage) ? 0 : rc->hand.cut;
}

void ws_ring_drain(struct ws_ring *r, struct ws_source *src, u32 min_age)
{
	struct ws_chunk *chunk;

	r->ring.stop = false;
	while (!r->ring.stop &&
	       (chunk = occupied_chunk_from(src, src->drained, r->ring.files_only))) {
		unsigned int i;

		for (i = 0; i < PTRS_PER_PTE && !r->ring.stop; i++)
			if (wsp_evictable(&chunk->pages[i]) &&
			    wsp_acceptable(&r->ring, &chunk->pages[i]) &&
			    wsp_age(&src->past.owner, &chunk->pages[i]) >= min_age)
				take(r, src, chunk, i);
		src->drained = chunk->base + (r->ring.stop ? 0 : PMD_SIZE);
		wsc_resched();
	}
}

/* One try is enough: the next sweep finds any page that is still there. */
static void discard(struct ws_ring *r, struct ws_source *src, struct ws_chunk *chunk,
		    unsigned int index)
{
	struct wsp_page *page, *end;
	struct wsm_victim victim;

	chunk->pages[index].flags = 0;
	src->stale = true;
	if (!wsm_victim_find(&victim, src->mm, chunk->base + index * PAGE_SIZE,
			     &r->rc->history->shared, src->id))
		return;
	if (wsm_victim_freed(&victim) && wsm_scope_allows(r->batch->scope, victim.folio) &&
	    wsm_batch_add_mapped(r->batch, &victim))
		trace_wsclock_evict(r->rc->cg->id, pid_nr(src->pid), victim.address,
				    folio_nr_pages(victim.folio), src->past.owner.tau, false,
				    false);
	for (page = records_of(chunk, &victim, &end); page < end; page++)
		if (page->flags == WSP_FREED)
			page->flags = 0;
	folio_put(victim.folio);
}

void ws_ring_discard(struct ws_ring *r, struct ws_source *src)
{
	u64 *key = &src->past.owner.freed_key;
	struct ws_chunk *chunk;

	if (!src->past.owner.census.freed || !ws_source_in_scope(src, r->batch->scope))
		return;
	while ((chunk = occupied_chunk_from(src, *key << PMD_SHIFT, false))) {
		unsigned int i;

		for (i = 0; i < PTRS_PER_PTE; i++) {
			if (chunk->pages[i].flags != WSP_FREED)
				continue;
			if (ws_ring_full(r) || !lock_source(r, src))
				return;
			discard(r, src, chunk, i);
		}
		*key = (chunk->base >> PMD_SHIFT) + 1;
		wsc_resched();
	}
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Shows the policies the cache's history as a ring, and acts on the pages that they name.
 */
#include "cache_ring.h"
#include "compat/task.h"
#include "core/base/trace.h"
#include "mm/unmapped.h"
#include "policy/replace/hand.h"

/**
 * struct cache_ring - the tables of a tree, one after another
 * @ring: what the policy sees
 * @tree: whose
 * @reads: the one that victims are being taken from
 * @transit: told of them
 * @batch: gets them
 * @want: its size when full
 */
struct cache_ring {
	struct wsp_ring ring;
	struct ws_tree *tree;
	struct ws_reads *reads;
	struct wsp_lean *transit;
	struct wsm_batch *batch;
	unsigned long want;
};

static bool in_scope(struct ws_branch *b, const struct wsm_scope *scope)
{
	bool covered;

	rcu_read_lock();
	covered = wsm_scope_covers(scope, wsm_own_memcg(b->cgroup));
	rcu_read_unlock();
	return covered;
}

static bool ring_span(struct wsp_ring *ring, u64 key, struct wsp_span *span)
{
	struct cache_ring *r = container_of(ring, struct cache_ring, ring);
	struct ws_branch *b;

	while ((b = ws_tree_span(r->tree, &key))) {
		if (in_scope(b, r->batch->scope)) {
			*span = (struct wsp_span) {
				ws_span_at(b, key)->pages, WSP_TABLE_SPAN,
				&b->reads.past.owner, key,
			};
			wsc_resched();
			return true;
		}
		key = (b->id + 1) << WS_KEY_SPAN_BITS;
	}
	return false;
}

/**
 * struct extent - victims that are next to each other
 * @file: its key
 * @first: the index of the first
 * @end: and of the page after the last
 */
struct extent {
	u64 file;
	pgoff_t first, end;
};

static bool take_folio(struct cache_ring *r, u64 file, struct folio *folio, u32 age)
{
	struct ws_cgroup *cg = r->reads->history->cg;
	unsigned long before = r->batch->pages;

	if (!wsm_unmapped_idle(r->batch, folio, 1))
		return false;
	/* The history knows of the use that set this, and the pool would take it for a new one. */
	folio_clear_referenced(folio);
	wsm_batch_add_unmapped(r->batch, folio);
	if (r->batch->pages == before)
		return false;
	trace_wsclock_cache_evict(cg->id, folio, age);
	if (age <= r->reads->past.owner.elapsed)
		ws_count(cg, WS_DROPPED_BEHIND, r->batch->pages - before);
	ws_reads_evicted(r->reads, file, folio);
	wsp_lean_chosen(r->transit, &r->reads->past.owner, age, r->batch->pages - before);
	r->ring.stop = r->batch->pages >= r->want || r->batch->folios >= WSM_BATCH_FOLIOS;
	return true;
}

/* Returns whether it went, and then its folio's place in @taken. */
static bool take(struct cache_ring *r, struct wsp_slot slot, struct extent *taken)
{
	struct wsp_page *page = &slot.span->pages[slot.index];
	struct folio *folio = NULL;
	bool went = false;

	if (!(READ_ONCE(slot.span->seen[slot.index]) & (WSP_SEEN_USED | WSP_SEEN_GONE)))
		folio = ws_reads_folio(r->reads, slot, &taken->file);
	if (folio) {
		went = take_folio(r, taken->file, folio, wsp_age(&r->reads->past.owner, page));
		taken->first = folio->index;
		taken->end = folio->index + folio_nr_pages(folio);
		folio_put(folio);
	}
	/* Even if it went: a race may have given its key a second slot. */
	if (page->flags & WSP_RESIDENT) {
		page->flags |= WSP_HELD;
		wsp_table_stale(slot.span, slot.index);
	}
	return went;
}

/* Takes the page at @index of @e's file if its record is the same as @like. */
static bool take_alike(struct cache_ring *r, struct wsp_page like, pgoff_t index, struct extent *e)
{
	struct wsp_slot slot;

	return !r->ring.stop && ws_reads_find(r->reads, e->file, index, &slot) &&
	       !memcmp(&slot.span->pages[slot.index], &like, sizeof(like)) && take(r, slot, e);
}

/*
 * The hand meets pages in no order, and scattered holes would take a request each
 * to fill.  So a victim takes along the neighbours that no policy could tell from it.
 */
static bool ring_take(struct wsp_ring *ring, const struct wsp_span *span, unsigned int index)
{
	struct wsp_slot slot = { container_of(span->pages, struct wsp_table_span, pages[0]),
				 index };
	struct cache_ring *r = container_of(ring, struct cache_ring, ring);
	struct wsp_page like = span->pages[index];
	struct extent up, down;

	r->reads = container_of(span->owner, struct ws_reads, past.owner);
	/* Either way the history will be ahead of its census. */
	WRITE_ONCE(r->reads->touched, true);
	if (!take(r, slot, &up))
		return false;
	down = up;
	while (take_alike(r, like, up.end, &up))
		;
	while (down.first && take_alike(r, like, down.first - 1, &down))
		;
	return true;
}

void ws_cache_survey(struct ws_tree *tree, struct wsp_hand *hand, struct wsm_batch *batch,
		     wsp_score_fn score)
{
	struct cache_ring r = { { .span = ring_span, .hand = hand }, .tree = tree, .batch = batch };

	wsp_survey(&r.ring, score, 1);
}

void ws_cache_select(struct ws_tree *tree, struct wsp_hand *hand, struct wsp_lean *transit,
		     struct wsm_batch *batch, unsigned long want)
{
	struct ws_cgroup *cg = tree->history->cg;
	struct cache_ring r = {
		{ ring_span, ring_take, ring_take, hand, &cg->set.tuning },
		.tree = tree, .transit = transit, .batch = batch, .want = want,
	};

	ws_policy(cg)->select(&r.ring, want - batch->pages);
}

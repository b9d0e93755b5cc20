// SPDX-License-Identifier: GPL-2.0
/*
 * The pool of candidates, and its laundry.
 *
 * A candidate is unmapped but still in the page cache or the swap cache, so no
 * walk of a page table would find it again, and a touch rescues it with a minor
 * fault.  Freeing one needs no walk, no write and no TLB flush.
 *
 * The pool holds page frame numbers, not references.  Candidates stay on the
 * kernel's lists, where its reclaim, compaction and hot-unplug can have them,
 * and each is checked afresh when its turn comes.  Forgetting one, or the whole
 * pool, is therefore always safe.
 */
#include <linux/memory_hotplug.h>

#include "pool.h"
#include "release.h"
#include "table.h"

enum verdict {
	DROP,		/* gone, or its write failed */
	RESCUED,
	TAKE,
	WAIT,		/* its write has not finished */
	NOT_NOW,	/* outside this caller's scope */
};

/**
 * struct harvest - one call to wsm_pool_free()
 * @scope: which candidates may go
 * @isolated: those taken, by whether they were unmapped when chosen
 * @room: pages still wanted
 */
struct harvest {
	const struct wsm_scope *scope;
	struct list_head isolated[2];
	long room;
};

void wsm_pool_init(struct wsm_pool *pool)
{
	spin_lock_init(&pool->lock);
}

struct wsm_candidate wsm_candidate(struct folio *folio)
{
	return (struct wsm_candidate) {
		.pfn = folio_pfn(folio),
		.index = folio->index,
		.nr = folio_nr_pages(folio),
		.unmapped = !folio_mapped(folio),
		.file = !folio_test_swapbacked(folio),
	};
}

struct folio *wsm_candidate_get(const struct wsm_candidate *c)
{
	struct page *page = pfn_to_online_page(c->pfn);
	struct folio *folio;

	if (!page)
		return NULL;
	folio = page_folio(page);
	if (!folio_try_get(folio))
		return NULL;
	/* Only now has the frame stopped changing hands. */
	if (page_folio(page) == folio && &folio->page == page && folio_test_lru(folio) &&
	    (u32)folio->index == c->index)
		return folio;
	folio_put(folio);
	return NULL;
}

static void mark(struct wsm_pool *pool, unsigned long pfn, unsigned int nr, bool member)
{
	while (nr--)
		__assign_bit(pfn++ % WSM_POOL_HASH, pool->members, member);
}

static void push(struct wsm_pool *pool, struct wsm_queue *queue, struct wsm_candidate c)
{
	lockdep_assert_held(&pool->lock);

	if (queue->tail - queue->head == WSM_QUEUE_SLOTS)
		return;
	queue->slots[queue->tail++ % WSM_QUEUE_SLOTS] = c;
	WRITE_ONCE(queue->pages, queue->pages + c.nr);
	WRITE_ONCE(queue->file_pages, queue->file_pages + c.file * c.nr);
	mark(pool, c.pfn, c.nr, true);
}

/* Takes @nr pages off the front of the oldest candidate, and returns them. */
static struct wsm_candidate pop(struct wsm_pool *pool, struct wsm_queue *queue,
				unsigned int nr)
{
	struct wsm_candidate *oldest = &queue->slots[queue->head % WSM_QUEUE_SLOTS];
	struct wsm_candidate front = *oldest;

	lockdep_assert_held(&pool->lock);

	front.nr = min_t(unsigned int, nr, oldest->nr);
	oldest->pfn += front.nr;
	oldest->index += front.nr;
	oldest->nr -= front.nr;
	if (!oldest->nr)
		queue->head++;
	WRITE_ONCE(queue->pages, queue->pages - front.nr);
	WRITE_ONCE(queue->file_pages, queue->file_pages - front.file * front.nr);
	mark(pool, front.pfn, front.nr, false);
	return front;
}

void wsm_pool_add(struct wsm_pool *pool, struct wsm_queue *queue,
		  const struct wsm_candidate *candidates, unsigned int nr)
{
	spin_lock(&pool->lock);
	while (nr--)
		push(pool, queue, *candidates++);
	spin_unlock(&pool->lock);
}

static enum verdict judge(struct wsm_pool *pool, const struct wsm_scope *scope,
			  struct folio *folio)
{
	if (folio_mapped(folio) || folio_test_referenced(folio))
		return RESCUED;
	if (folio_test_unevictable(folio))
		return DROP;
	if (!wsm_scope_covers(scope, wsc_folio_memcg(folio)) ||
	    (folio_test_swapbacked(folio) && !scope->may_swap))
		return NOT_NOW;
	if (folio_test_writeback(folio))
		return WAIT;
	if (!wsm_folio_dirty(folio))
		return TAKE;
	return !folio_test_swapbacked(folio) && atomic_read(&pool->file_writes) ? WAIT : DROP;
}

/* Returns whether it stopped at a write. */
static bool harvest_queue(struct wsm_pool *pool, struct wsm_queue *queue, struct harvest *h)
{
	long unseen = READ_ONCE(queue->pages);
	enum verdict verdict = DROP;

	while (unseen > 0 && h->room > 0 && verdict != WAIT) {
		struct wsm_candidate c = {};
		struct folio *folio;

		spin_lock(&pool->lock);
		if (queue->head == queue->tail) {
			spin_unlock(&pool->lock);
			break;
		}
		folio = wsm_candidate_get(&queue->slots[queue->head % WSM_QUEUE_SLOTS]);
		rcu_read_lock();
		verdict = folio ? judge(pool, h->scope, folio) : DROP;
		rcu_read_unlock();
		if (verdict != WAIT)
			c = pop(pool, queue, folio ? folio_nr_pages(folio) : 1);
		if (verdict == NOT_NOW)
			push(pool, queue, c);
		spin_unlock(&pool->lock);

		unseen -= c.nr;
		if (verdict == RESCUED) {
			atomic_long_add(folio_nr_pages(folio), &pool->rescued);
			wsm_release_spared(h->scope, folio);
		} else if (verdict == TAKE && wsc_isolate(folio)) {
			list_add(&folio->lru, &h->isolated[c.unmapped]);
			h->room -= c.nr;
		}
		if (folio)
			folio_put(folio);
	}
	return verdict == WAIT;
}

unsigned long wsm_pool_free(struct wsm_pool *pool, const struct wsm_scope *scope,
			    unsigned long want, unsigned long *writing)
{
	struct harvest h = {
		.scope = scope,
		.isolated = { LIST_HEAD_INIT(h.isolated[0]), LIST_HEAD_INIT(h.isolated[1]) },
	};
	unsigned long freed = 0, unmapped = 0;

	/* The kernel refuses some, and our caller must not choose more while others are ready. */
	do {
		h.room = want - freed - unmapped;
		*writing = harvest_queue(pool, &pool->laundry, &h) ?
			   READ_ONCE(pool->laundry.pages) : 0;
		harvest_queue(pool, &pool->ready, &h);
		unmapped += wsm_release(scope, &h.isolated[true]);
		freed += wsm_release(scope, &h.isolated[false]);
	} while (h.room <= 0 && freed + unmapped < want);

	freed += unmapped;
	atomic_long_add(unmapped, &pool->evicted_unmapped);
	atomic_long_add(freed, &pool->evicted);
	return freed;
}

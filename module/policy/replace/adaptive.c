// SPDX-License-Identifier: GPL-2.0
/*
 * Adaptive: a WSClock whose hand evicts what will be needed last.
 *
 * Nothing here looks for a loop as such.  Pages are sorted into kinds by how
 * they were last used, each owner's life table learns when each kind is used
 * next, and the hand takes the pages that cost most memory for a hit.  Loops in
 * any order, scans and skew all show in the table, and so does their ending.
 *
 * Age is counted in the owner's sweeps, not in its time.  Under pressure sweeps
 * keep step with evictions, so they resolve any pattern that matters at this
 * size of memory, however fast the process or the swap device is.  Costs are then
 * put in milliseconds, so that those of any two owners can be compared.
 *
 * A prediction can be wrong for good: a scan that turns back looks like a loop
 * until it turns.  So an account is kept against what LRU would have done, and
 * an owner in debt gets LRU until it has paid.
 */
#include "../fade.h"
#include "hand.h"
#include "policies.h"

/* A record's word holds the sweep of its last use, two flags, and its kind. */
#define KIND_MASK	(WSP_LIFE_KINDS - 1)
#define FAULTED		0x08	/* that use was a refault */
#define IN_STRIPE	0x10	/* see STRIPE_PAGES */
#define UNREAD		0x10	/* in the cache, which has no stripes: no use is on record */
#define SWEEP_SHIFT	5
#define SWEEP_MASK	(U16_MAX >> SWEEP_SHIFT)

/* A kind is the usual gap between uses, and whether neighbours were used with the last. */
enum { GAP_NONE, GAP_SHORT, GAP_MEDIUM, GAP_LONG, IN_RUN };

#define RUN_PAGES	8

/* The longest gaps of their kinds.  Under pressure, memory turns over in about 32 sweeps. */
#define SHORT_GAP	2
#define MEDIUM_GAP	32

/* Evidence halves in so many turnovers of memory, and a sweep counts for a little of one. */
#define EVIDENCE_TURNOVERS	2ULL
#define SWEEP_WORTH		256

/*
 * A miss in a mapped file reads whatever is absent of the 32 pages around it.
 * Look-ups that land in a solid hole thus read 32 pages each, and push out as
 * many.  While they cause a fair part of an owner's file refaults, the holes
 * are kept to a stripe of each window, by valuing its pages less.
 */
#define WINDOW_PAGES	32
#define STRIPE_PAGES	10
#define STRIPE_BIAS	4

/*
 * A huge page looks hot if any part of it is.  Where an owner's small pages come
 * back one here and one there, its huge pages probably hide cold parts too, and
 * push out warmer pages.  So each time this many do in one sweep, a huge page is
 * split, which takes about as long as one of those faults.
 */
#define FAULTS_PER_SPLIT 64

/* A clean page goes without a write, so it is taken to cost half as much again. */
#define CLEAN_BIAS	2

/* Shared memory that is used through mappings, and so not in a run, looks colder than it is. */
#define SHMEM_BIAS	5

/* So that the highest cost has 31 bits. */
#define MAX_SWEEP_MS	5000ULL

/* A page that came without a use starts as if it had waited out a turnover. */
#define UNUSED_IDLE	32

/* Only to guess at idle sweeps from stamps when the policy is switched on. */
#define SWEEPS_PER_TAU	10

/*
 * The account is in 32nds of a page, and each fault pays in one: that is what
 * may be lost to LRU in the long run.  Credit and debt are capped, as fractions
 * of the evictable pages, so that neither outlasts a change of pattern for long.
 */
#define PAGE_WORTH	32
#define MAX_CREDIT	8
#define MAX_DEBT	4
#define OVERDRAFT	32
#define MIN_OVERDRAFT	8

static u32 idle_sweeps(u32 sweeps, u32 word)
{
	return (sweeps - (word >> SWEEP_SHIFT)) & SWEEP_MASK;
}

static u16 make_word(u32 sweep, u32 kind)
{
	return sweep << SWEEP_SHIFT | kind;
}

/*
 * The class of gap for @page, which is used again after @idle sweeps.  One gap is mostly
 * chance, so a page earns a shorter class a step at a time, and loses it only by a miss.
 */
static u32 next_gap(const struct wsp_page *page, u32 idle, u32 run)
{
	u32 gap = idle <= SHORT_GAP ? GAP_SHORT : idle <= MEDIUM_GAP ? GAP_MEDIUM : GAP_LONG;
	u32 last = page->word & KIND_MASK & ~IN_RUN;

	/* A run that is still being filled or worked through has not come back. */
	if (idle == 1 && page->word & run)
		return last;
	if (gap < last)
		return last - 1;
	return last != GAP_NONE && page->flags & WSP_RESIDENT ? last : gap;
}

/* Cache that was read ahead or written has a record before anyone has read it. */
static bool first_use(const struct wsp_owner *owner, const struct wsp_page *page)
{
	return owner->hashed &&
	       (page->flags & (WSP_RESIDENT | WSP_REF | WSP_PREPAGED)) == WSP_RESIDENT;
}

/*
 * Where every use is seen, a page that a scan has read once must earn its place.  While
 * there is room for all it cannot: what is read twice then is a program warming up.
 */
static u32 doubted_kinds(const struct wsp_owner *owner)
{
	return owner->hashed ? BIT(GAP_NONE | IN_RUN) : 0;
}

static u32 guess_idle(const struct wsp_owner *owner, const struct wsp_page *page)
{
	u32 sweep_time = owner->tau / SWEEPS_PER_TAU + 1;

	return min(wsp_age(owner, page) / sweep_time, WSP_LIFE_MAX_IDLE);
}

/* Replace the words that another policy has left. */
static void adopt(struct wsp_owner *owner, struct wsp_page *pages,
		  const u8 *seen, unsigned int nr)
{
	unsigned int i;

	for (i = 0; i < nr; i++) {
		u32 idle = UNUSED_IDLE;

		if (seen[i] & WSP_SEEN_USED)
			idle = 0;
		else if (pages[i].flags & WSP_KNOWN)
			idle = guess_idle(owner, &pages[i]);
		pages[i].word = make_word(owner->sweeps - idle, GAP_NONE);
	}
}

/* Returns the next record from @i on that has news, or else is the one at @end. */
static unsigned int next_news(const struct wsp_page *pages, const u8 *seen, unsigned int i,
			      unsigned int end)
{
	while (i < end && !(seen[i] & WSP_SEEN_USED) && pages[i].flags & WSP_KNOWN)
		i++;
	return i;
}

static void adaptive_observe(struct wsp_owner *owner, struct wsp_page *pages,
			     const u8 *seen, unsigned int nr)
{
	struct wsp_life *life = &owner->adaptive.life;
	const u32 sweeps = owner->sweeps, weight = owner->elapsed ? owner->passed_over + 1 : 0;
	const u32 unproven = owner->evictions ? 0 : doubted_kinds(owner);
	/* Idle pages only add to a count, so a sample will do.  A table comes skimmed. */
	const u32 stride = owner->hashed ? 1 : wsp_sample_stride(owner->census.known);
	unsigned int i, due = sweeps % stride, run_end = 0, run = 0;
	bool lookup = false;

	if (owner->policy != &wsp_adaptive) {
		adopt(owner, pages, seen, nr);
		return;
	}

	for (i = 0; (i = next_news(pages, seen, i, min(due, nr))) < nr; i++) {
		struct wsp_page *page = &pages[i];
		bool used = seen[i] & WSP_SEEN_USED;
		u32 stripe = i % WINDOW_PAGES < STRIPE_PAGES && !owner->hashed ? IN_STRIPE : 0;
		struct wsp_life_cell *cell;
		u32 word, idle, counts;

		due += i == due ? stride : 0;
		if (owner->hashed) {
			run = seen[i] & WSP_SEEN_RUN ? IN_RUN : 0;
		} else if (used && i >= run_end) {
			for (run_end = i; run_end < nr && seen[run_end] & WSP_SEEN_USED;)
				run_end++;
			run = run_end - i >= RUN_PAGES ? IN_RUN : 0;
			lookup = run_end - i <= WINDOW_PAGES;
		}
		if (!(page->flags & WSP_KNOWN)) {
			if (used)
				page->word = make_word(sweeps, GAP_NONE | run | stripe);
			else if (seen[i] & (WSP_RESIDENT | WSP_SEEN_SWAP))
				page->word = make_word(sweeps - UNUSED_IDLE,
						       owner->hashed ? UNREAD | run : GAP_NONE);
			continue;
		}

		word = page->word;
		idle = idle_sweeps(sweeps, word);
		if (idle > WSP_LIFE_MAX_IDLE) {
			idle = WSP_LIFE_MAX_IDLE;
			page->word = make_word(sweeps - idle, (word & KIND_MASK) | stripe);
		}
		if (!idle)
			continue;

		/* The page sat through this sweep at the age that the last one left it. */
		cell = &life->cells[word & KIND_MASK][wsp_life_bin(idle - 1)];
		counts = seen[i] & WSP_HELD || unproven & BIT(word & KIND_MASK) ? 0 : weight;
		cell->exposed += used ? counts : counts * stride;
		if (used) {
			cell->used += counts;
			word = first_use(owner, page) ? GAP_NONE : next_gap(page, idle, run);
			word |= run | stripe;
			if (!(page->flags & WSP_RESIDENT)) {
				word |= FAULTED;
				owner->adaptive.file_refaults[lookup] += !!(seen[i] & WSP_FILE);
				owner->adaptive.scattered += !run && !(seen[i] & WSP_FILE);
			}
			page->word = make_word(sweeps, word);
		}
	}
}

/*
 * This sweep's hits that LRU would have missed, less its refaults that LRU would
 * have hit.  Uses between two sweeps have no order, so only what holds in any
 * order counts: a loop that crosses much of memory must not look like a loss.
 *
 * Old buckets are wide, so an even trade of young pages for old would look like
 * one too.  The bucket in which LRU's memory ends therefore counts in proportion,
 * unless so much of it was used that a scan may be eating it from the young end.
 *
 * Pages that are locked, or charged to another cgroup, stay under any policy.
 */
static s64 gain_over_lru(const struct wsp_owner *owner)
{
	const struct wsp_census *census = &owner->census;
	/* The fewest and the most pages that can have been used since one in @bucket. */
	u32 fewest = 0, most = wsp_pages_aged(owner, 0) - census->held[0];
	u32 frames = census->evictable, gains = 0, losses = 0;
	unsigned int bucket;

	for (bucket = 1; bucket < WSP_AGE_BUCKETS; bucket++) {
		u32 unused = wsp_pages_aged(owner, bucket) - census->held[bucket];
		u32 used = owner->reuses[bucket] - owner->held_hits[bucket];
		u64 hits = used - owner->misses[bucket];

		most += unused;
		if (fewest >= frames)
			gains += hits;
		else if (fewest + unused > frames && used < unused / 4)
			gains += hits * (fewest + unused - frames) / unused;
		else if (most <= frames)
			losses += owner->misses[bucket];
		fewest += unused + used;
	}
	/* What the kernel evicted is not ours to answer for. */
	return (s64)gains - min(losses, census->own_refaults + census->prepaged_used);
}

/* Enter this sweep in the account, and say whether the table may be trusted. */
static bool settle_account(struct wsp_owner *owner, u32 faults)
{
	struct wsp_adaptive *state = &owner->adaptive;
	s64 memory = (s64)owner->census.evictable * PAGE_WORTH;

	state->balance += gain_over_lru(owner) * PAGE_WORTH + faults;
	state->balance = clamp(state->balance, -memory / MAX_DEBT, memory / MAX_CREDIT);
	return -state->balance <= memory / OVERDRAFT + MIN_OVERDRAFT * PAGE_WORTH;
}

/* Evidence also halves before a count can overflow. */
static void fade_evidence(struct wsp_owner *owner, u32 faults)
{
	struct wsp_adaptive *state = &owner->adaptive;
	u32 resident = owner->census.resident;

	state->churn += max(faults, resident / SWEEP_WORTH + 1);
	state->exposure += owner->census.known;
	if (state->churn < resident * EVIDENCE_TURNOVERS + 64ULL && state->exposure < U32_MAX / 4)
		return;
	state->churn = 0;
	state->exposure = 0;
	state->file_refaults[0] /= 2;
	state->file_refaults[1] /= 2;
	state->sweeps /= 2;
	wsp_life_fade(&state->life, owner->sweeps % 2);
}

static void adaptive_conclude(struct wsp_owner *owner)
{
	struct wsp_adaptive *state = &owner->adaptive;
	u32 faults = wsp_arrivals(&owner->census), sweep_ms;

	if (owner->policy != &wsp_adaptive)
		memset(state, 0, sizeof(*state));
	else if (!owner->elapsed)
		return;

	state->sweep_us = wsp_average(state->sweep_us, owner->span_us, 1, state->sweeps++);
	sweep_ms = clamp((state->sweep_us + 500) / 1000, 1ULL, MAX_SWEEP_MS);
	state->trusted = settle_account(owner, faults);
	if (state->trusted)
		wsp_life_price(&state->life, doubted_kinds(owner), sweep_ms);
	else
		wsp_life_price_by_age(&state->life, sweep_ms);
	fade_evidence(owner, faults);
	state->striped = state->file_refaults[1] > state->file_refaults[0] / 8 + 256;
	owner->splits = state->scattered / FAULTS_PER_SPLIT;
	state->scattered = 0;
}

/*
 * Among equals the older page goes, and then one that faulted.  A loop crosses
 * its resident part between two sweeps, so the faults that brought on the second
 * came last; and a page just read back needs no write.
 */
static inline u64 score_cost(const struct wsp_owner *owner, const struct wsp_page *page)
{
	u32 idle = min(idle_sweeps(owner->sweeps, page->word), WSP_LIFE_MAX_IDLE);
	u64 cost = owner->adaptive.life.cost[page->word & KIND_MASK][wsp_life_bin(idle)];

	if (!(page->flags & WSP_DIRTY))
		cost += owner->adaptive.trusted ? cost / CLEAN_BIAS : 0;
	else if (owner->hashed && (page->word & (UNREAD | IN_RUN)) == UNREAD)
		cost /= SHMEM_BIAS;
	if (owner->adaptive.striped && page->flags & WSP_FILE && page->word & IN_STRIPE)
		cost *= STRIPE_BIAS;
	/* Until a sweep has adopted the owner's records, only their ages mean anything. */
	if (owner->policy != &wsp_adaptive)
		cost = 0;
	return cost << 33 | (u64)wsp_age(owner, page) << 1 | (page->word & FAULTED ? 1 : 0);
}

static unsigned int adaptive_select(struct wsp_ring *ring, unsigned int want)
{
	return wsp_evict_worst(ring, want, score_cost);
}

const struct wsp_policy wsp_adaptive = {
	.name = "adaptive",
	.select = adaptive_select,
	.price = score_cost,
	.observe = adaptive_observe,
	.conclude = adaptive_conclude,
	.sampled = true,
	.skims = true,
	.fetches_ahead = true,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * From observations to history.
 *
 * A sweep stamps each page that was used with its owner's virtual time, and
 * counts all the owner's pages by state and by age.  Everything else in this
 * directory works from those stamps and counts.
 *
 * wsp_census_take() runs for every tracked page in every sweep.  Most neighbours are
 * alike, being all empty, all idle or all in use, so it works a run at a time.
 * It stores only what has changed, and counts each run in two cells from which
 * the totals are derived afterwards.
 */
#include "history.h"

#define REPORTED	(WSP_RESIDENT | WSP_DIRTY | WSP_HELD | WSP_FILE | WSP_DUP)

/* A page's state is its reported flags, with this in the place of WSP_FILE. */
#define STATE_OLD	WSP_FILE
#define NR_STATES	(REPORTED + 1)

u32 wsp_bucket_age(unsigned int bucket)
{
	if (bucket < 4)
		return bucket;
	return (4 + bucket % 4) << (bucket / 4 - 1);
}

void wsp_census_begin(struct wsp_owner *owner, u32 elapsed, u32 tau)
{
	/* A sweep caps ages at half the stamps' range, so this cannot wrap one. */
	owner->now += min(elapsed, WSP_AGE_MAX);
	owner->tau = min(tau, WSP_AGE_MAX);
	owner->elapsed = elapsed;
	owner->sweeps += elapsed > 0;
	memset(&owner->counting, 0, sizeof(owner->counting));
	memset(owner->reuses, 0, sizeof(owner->reuses));
	memset(owner->misses, 0, sizeof(owner->misses));
	memset(owner->held_hits, 0, sizeof(owner->held_hits));
}

static void count_state(struct wsp_census *census, unsigned int state, u32 nr)
{
	bool own = (state & (WSP_RESIDENT | WSP_DUP)) == WSP_RESIDENT;
	bool evictable = own && !(state & WSP_HELD);

	census->known += nr;
	if (state & WSP_RESIDENT)
		census->resident += nr;
	if (evictable)
		census->evictable += nr;

	if (!(state & STATE_OLD)) {
		census->wss += nr;
		if (state & WSP_DUP)
			census->wss_dup += nr;
		if (own)
			census->wss_resident += nr;
	} else if (evictable) {
		census->old += nr;
		if (!(state & WSP_DIRTY))
			census->old_clean += nr;
	}
}

/* The flags of @nr known pages after an observation other than WSP_SEEN_GONE. */
static __always_inline u32 next_flags(struct wsp_census *census, u32 flags, u32 seen, u32 nr)
{
	if (!(seen & WSP_RESIDENT)) {
		flags &= ~(WSP_RESIDENT | WSP_DIRTY | WSP_HELD | WSP_REF);
	} else {
		if (!(flags & (WSP_RESIDENT | WSP_PREPAGED))) {
			census->refaults += nr;
			if (flags & WSP_EVICTED)
				census->own_refaults += nr;
		}
		flags = (flags & ~(REPORTED | WSP_EVICTED)) | (seen & REPORTED);
	}
	if (seen & WSP_SEEN_USED) {
		if (flags & WSP_PREPAGED)
			census->prepaged_used += nr;
		flags = (flags & ~WSP_PREPAGED) | WSP_REF;
	}
	return flags;
}

static __always_inline void count_run(struct wsp_owner *owner, u32 *states, u32 flags, u32 age,
				      u32 nr)
{
	struct wsp_census *census = &owner->counting;

	nr *= owner->passed_over + 1;
	states[(flags & REPORTED & ~STATE_OLD) | (age >= owner->tau ? STATE_OLD : 0)] += nr;
	if (flags & WSP_DUP)
		return;
	if (flags & WSP_HELD)
		census->held[wsp_bucket(age)] += nr;
	if (flags & WSP_RESIDENT)
		census->ages[!!(flags & WSP_FILE)][wsp_bucket(age)] += nr;
	else
		census->ghosts[wsp_bucket(age)] += nr;
}

/* Take in one observation of @nr records that have the same stamp and flags. */
static __always_inline void sample_run(struct wsp_owner *owner, u32 *states,
				       struct wsp_page *pages, u32 seen, u32 nr)
{
	struct wsp_census *census = &owner->counting;
	u32 flags = pages->flags, age, i;

	/* Whatever is put in a freed page next has nothing to do with what was there. */
	if (seen == WSP_SEEN_FREED) {
		for (i = 0; flags != WSP_FREED && i < nr; i++)
			pages[i] = (struct wsp_page) { .flags = WSP_FREED };
		census->freed += nr;
		return;
	}
	for (i = 0; flags == WSP_FREED && i < nr; i++)
		pages[i].flags = 0;

	if (!(flags & WSP_KNOWN)) {
		if (seen == WSP_SEEN_SWAP) {
			flags = WSP_KNOWN;
		} else if ((seen & (WSP_RESIDENT | WSP_SEEN_GONE)) == WSP_RESIDENT) {
			flags = WSP_KNOWN | (seen & REPORTED) |
				(seen & WSP_SEEN_USED ? WSP_REF : 0);
			census->first_uses += nr;
		} else {
			return;
		}
		/* Unless in use it was moved, inherited or evicted unseen, and is of any age. */
		age = min(owner->tau + 1, WSP_AGE_MAX);
	} else {
		if (seen & WSP_SEEN_GONE) {
			memset(pages, 0, nr * sizeof(*pages));
			return;
		}
		/* Only a use brings a page back, even if the kernel's reclaim has taken its bit. */
		if (seen & WSP_RESIDENT && !(flags & (WSP_RESIDENT | WSP_PREPAGED)))
			seen |= WSP_SEEN_USED;
		flags = next_flags(census, flags, seen, nr);
		age = min(wsp_age(owner, pages), WSP_AGE_MAX);
		if (seen & WSP_SEEN_USED && !(flags & WSP_DUP)) {
			owner->reuses[wsp_bucket(age)] += nr;
			if (!(pages->flags & WSP_RESIDENT))
				owner->misses[wsp_bucket(age)] += nr;
			else if (flags & WSP_HELD)
				owner->held_hits[wsp_bucket(age)] += nr;
		}
	}
	if (seen & WSP_SEEN_USED)
		age = 0;

	if (flags != pages->flags || !age || age == WSP_AGE_MAX) {
		struct wsp_page next = {
			.stamp = (owner->now - age) & WSP_STAMP_MASK,
			.flags = flags,
		};

		for (i = 0; i < nr; i++)
			pages[i].state = next.state;
	}

	count_run(owner, states, flags, age, nr);
}

static void sample_runs(struct wsp_owner *owner, u32 *states, struct wsp_page *pages,
			const u8 *seen, size_t nr)
{
	size_t i, end;

	for (i = 0; i < nr; i = end) {
		for (end = i + 1; end < nr && seen[end] == seen[i]; end++)
			if (pages[end].state != pages[i].state)
				break;
		sample_run(owner, states, &pages[i], seen[i], end - i);
	}
}

/* Hashed records form no runs, but most are as they were and need only be counted. */
static void sample_hashed(struct wsp_owner *owner, u32 *states, struct wsp_page *pages,
			  const u8 *seen, size_t nr)
{
	size_t i;

	for (i = 0; i < nr; i++) {
		struct wsp_page page = { .state = pages[i].state };
		u32 age = wsp_age(owner, &page), flags = page.flags;
		u32 shown = flags & (seen[i] ? REPORTED | WSP_KNOWN : WSP_RESIDENT | WSP_KNOWN);

		if (shown == (seen[i] ^ (u32)WSP_KNOWN) && age < WSP_AGE_MAX)
			count_run(owner, states, flags, age, 1);
		else if (flags | seen[i])
			sample_runs(owner, states, &pages[i], &seen[i], 1);
	}
}

unsigned int wsp_census_take(struct wsp_owner *owner, struct wsp_page *pages, const u8 *seen,
			     unsigned int nr)
{
	u32 states[NR_STATES] = { 0 };
	u32 before = owner->counting.known + owner->counting.freed;
	size_t i;

	if (owner->hashed)
		sample_hashed(owner, states, pages, seen, nr);
	else
		sample_runs(owner, states, pages, seen, nr);

	for (i = 0; i < NR_STATES; i++)
		if (states[i])
			count_state(&owner->counting, i, states[i]);
	return owner->counting.known + owner->counting.freed - before;
}

void wsp_census_end(struct wsp_owner *owner)
{
	owner->census = owner->counting;
	owner->old_clean = owner->census.old_clean;
	owner->surveyed = false;
	owner->splits = 0;
	owner->freed_key = 0;

	/* "Recent" is the last eighth of a turnover of its pages, or so. */
	owner->returns += owner->census.own_refaults;
	if (max(owner->evictions, owner->returns) > owner->census.resident / 8 + 64) {
		owner->evictions /= 2;
		owner->returns /= 2;
	}
}

u32 wsp_own_resident(const struct wsp_census *census)
{
	unsigned int i;
	u32 pages = 0;

	for (i = 0; i < WSP_AGE_BUCKETS; i++)
		pages += census->ages[0][i] + census->ages[1][i];
	return pages;
}

u32 wsp_distance(const struct wsp_owner *owner, u32 age)
{
	unsigned int last = wsp_bucket(min(age, WSP_AGE_MAX)), i;
	u32 pages = 0;

	for (i = 0; i <= last; i++)
		pages += wsp_pages_aged(owner, i);
	return pages;
}

void wsp_evicted(struct wsp_owner *owner, struct wsp_page *page)
{
	if (owner->old_clean && !(page->flags & WSP_DIRTY) && wsp_old(owner, page))
		owner->old_clean--;
	owner->evictions++;
	page->flags &= ~(WSP_RESIDENT | WSP_DIRTY | WSP_HELD | WSP_REF | WSP_PREPAGED);
	page->flags |= WSP_EVICTED;
}

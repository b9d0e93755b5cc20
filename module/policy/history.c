// SPDX-License-Identifier: GPL-2.0
/*
 * From observations to history.
 *
 * A sweep stamps each page that was used with its owner's virtual time, and
 * counts all the owner's pages by state and by age.  Everything else in this
 * directory works from those stamps and counts.
 *
 * wsp_sample() runs for every tracked page in every sweep, so its loop makes
 * no calls, stores only what has changed, and counts each page in two cells
 * from which the totals are derived afterwards.
 */
#include "replace.h"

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

void wsp_sweep_begin(struct wsp_owner *owner, u32 elapsed, u32 tau)
{
	/* A sweep caps ages at half the stamps' range, so this cannot wrap one. */
	owner->now += min(elapsed, WSP_AGE_MAX);
	owner->tau = min(tau, WSP_AGE_MAX);
	owner->elapsed = elapsed;
	owner->sweeps += elapsed > 0;
	memset(&owner->counting, 0, sizeof(owner->counting));
	memset(owner->reuses, 0, sizeof(owner->reuses));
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

/* The flags of a known page after an observation other than WSP_SEEN_GONE. */
static inline u32 next_flags(struct wsp_census *census, u32 flags, u32 seen)
{
	if (!(seen & WSP_RESIDENT)) {
		flags &= ~(WSP_RESIDENT | WSP_DIRTY | WSP_HELD | WSP_REF);
	} else {
		if (!(flags & (WSP_RESIDENT | WSP_PREPAGED))) {
			census->refaults++;
			census->own_refaults += !!(flags & WSP_EVICTED);
		}
		flags = (flags & ~(REPORTED | WSP_EVICTED)) | (seen & REPORTED);
	}
	if (seen & WSP_SEEN_USED) {
		if (flags & WSP_PREPAGED)
			census->prepaged_used++;
		flags = (flags & ~WSP_PREPAGED) | WSP_REF;
	}
	return flags;
}

unsigned int wsp_sample(const struct wsp_policy *policy,
			struct wsp_owner *owner, struct wsp_page *pages,
			const u8 *seen, unsigned int nr)
{
	struct wsp_census *census = &owner->counting;
	const u32 now = owner->now, tau = owner->tau;
	u32 states[NR_STATES] = { 0 };
	u32 known = census->known;
	unsigned int i;

	if (policy && policy->tick)
		policy->tick(pages, nr);
	if (policy && policy->observe)
		policy->observe(owner, pages, seen, nr);

	for (i = 0; i < nr; i++) {
		struct wsp_page *page = &pages[i];
		u32 flags = page->flags, saw = seen[i], age;

		if (flags & WSP_KNOWN) {
			if (saw & WSP_SEEN_GONE) {
				*page = (struct wsp_page){ 0 };
				continue;
			}
			flags = next_flags(census, flags, saw);
			age = (now - page->stamp) & WSP_STAMP_MASK;
			age = min(age, WSP_AGE_MAX);
			if (saw & WSP_SEEN_USED && !(flags & WSP_DUP))
				owner->reuses[wsp_bucket(age)]++;
		} else {
			if ((saw & (WSP_RESIDENT | WSP_SEEN_GONE)) != WSP_RESIDENT)
				continue;
			flags = WSP_KNOWN | (saw & REPORTED);
			if (saw & WSP_SEEN_USED)
				flags |= WSP_REF;
			census->first_uses++;
			/* Moved or inherited: nothing says that it is in use. */
			age = min(tau + 1, WSP_AGE_MAX);
		}
		if (saw & WSP_SEEN_USED)
			age = 0;
		if (flags != page->flags || !age || age == WSP_AGE_MAX) {
			page->stamp = (now - age) & WSP_STAMP_MASK;
			page->flags = flags;
		}

		states[(flags & REPORTED & ~STATE_OLD) | (age >= tau ? STATE_OLD : 0)]++;
		if (flags & WSP_DUP)
			continue;
		if (flags & WSP_RESIDENT)
			census->ages[!!(flags & WSP_FILE)][wsp_bucket(age)]++;
		else
			census->ghosts[wsp_bucket(age)]++;
	}

	for (i = 0; i < NR_STATES; i++)
		if (states[i])
			count_state(census, i, states[i]);
	return census->known - known;
}

void wsp_sweep_end(const struct wsp_policy *policy, struct wsp_owner *owner)
{
	owner->census = owner->counting;
	owner->old_clean = owner->census.old_clean;
	owner->surveyed = false;

	/* "Recent" is the last eighth of a turnover of its pages, or so. */
	owner->returns += owner->census.own_refaults;
	if (max(owner->evictions, owner->returns) > owner->census.resident / 8 + 64) {
		owner->evictions /= 2;
		owner->returns /= 2;
	}

	if (policy && policy->conclude)
		policy->conclude(owner);
	owner->policy = policy;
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

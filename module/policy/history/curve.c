// SPDX-License-Identifier: GPL-2.0
/*
 * The miss curve, from ages alone.
 *
 * Under LRU a use is a hit if memory holds its distance: the pages used since
 * the same page's last use, itself included (Mattson and others, 1970).  The
 * census counts pages by age, resident or not, so it turns the age of each page
 * that a sweep finds in use into a distance, above the present limit as well as
 * below it.
 *
 * A sweep sees a page's uses since the last sweep as one.  So at sizes below
 * what is touched between two sweeps, the true rate may be higher.
 *
 * While the kernel is the one that evicts, it takes some accessed bits before we
 * see them, and pages in use can look old.  What it has kept is then the better
 * witness: all resident pages are ranked before all absent ones.
 *
 * Pages that cannot go have no place in that order.  Those that are locked come before
 * all others, used or not, and those that another cgroup pays for take no room.
 *
 * A hashed owner is told of every use, and has no record of what was used before
 * that began.  So it needs no such correction.  It may never stop growing, so what was
 * counted while it grew is not dropped, but fades sooner.
 */
#include "curve.h"

#define SIZE_UNIT	16
#define OCTAVE		16	/* rows to each power of two */
#define ONE		256	/* fixed point */
#define MAX_WEIGHT	8
#define MEMORY_MS	10000	/* counts halve when they cover this long */

u32 wsp_curve_pages(unsigned int row)
{
	unsigned int next = row + 1;

	return SIZE_UNIT * (next < OCTAVE ? next : (OCTAVE + next % OCTAVE) << (next / OCTAVE - 1));
}

/* The first row that has room for @pages. */
static unsigned int row_of(u64 pages)
{
	u64 most = wsp_curve_pages(WSP_CURVE_SIZES - 1);
	u32 units = (min(pages ?: 1, most) - 1) / SIZE_UNIT;
	unsigned int shift = fls(units | OCTAVE) - fls(OCTAVE);

	return OCTAVE * shift + (units >> shift);
}

/* Count @uses, whose distances lie evenly above @low and up to @high. */
static void spread(struct wsp_reuse *reuse, u32 uses, u64 low, u64 high)
{
	unsigned int row, last = row_of(high);

	reuse->total += uses;
	for (row = row_of(low + 1); row < last; row++) {
		u32 share = uses * (wsp_curve_pages(row) - low) / (high - low);

		reuse->count[row] += share;
		uses -= share;
		low = wsp_curve_pages(row);
	}
	reuse->count[last] += uses;
}

static void fade(struct wsp_reuse *reuse)
{
	unsigned int row;

	for (row = 0; row < WSP_CURVE_SIZES; row++)
		reuse->count[row] /= 2;
	reuse->total /= 2;
	reuse->real_ms /= 2;
	reuse->cpu_us /= 2;
}

/* A part of an owner's pages, which is ordered by age on its own. */
enum part { RESIDENT = 1, ABSENT = 2, ALL = RESIDENT | ABSENT };

static u32 pages_of(const struct wsp_owner *owner, enum part part, unsigned int bucket)
{
	u32 absent = owner->census.ghosts[bucket];
	u32 resident = wsp_pages_aged(owner, bucket) - absent - owner->census.held[bucket];

	return (part & RESIDENT ? resident : 0) + (part & ABSENT ? absent : 0);
}

static u32 uses_of(const struct wsp_owner *owner, enum part part, unsigned int bucket)
{
	u32 misses = owner->misses[bucket];
	u32 hits = owner->reuses[bucket] - misses - owner->held_hits[bucket];

	return (part & RESIDENT ? hits : 0) + (part & ABSENT ? misses : 0);
}

static u32 sum(const u32 *by_age)
{
	unsigned int bucket;
	u32 total = 0;

	for (bucket = 0; bucket < WSP_AGE_BUCKETS; bucket++)
		total += by_age[bucket];
	return total;
}

/* The share, in ONEs, of the pages of @bucket's age that this sweep did not find in use. */
static u32 idle_share(const struct wsp_owner *owner, unsigned int bucket)
{
	u64 unused = pages_of(owner, ALL, bucket);

	return unused ? unused * ONE / (unused + uses_of(owner, ALL, bucket)) : 0;
}

/* The next bucket that had any pages, by a @step of 1 or -1; or 0. */
static unsigned int neighbour(const struct wsp_owner *owner, unsigned int bucket, int step)
{
	for (bucket += step; bucket && bucket < WSP_AGE_BUCKETS; bucket += step)
		if (pages_of(owner, ALL, bucket) || uses_of(owner, ALL, bucket))
			return bucket;
	return 0;
}

/*
 * How far, in ONEs, the pages of @bucket were used in no order.  In a loop the older a page,
 * the surer its use, and all of an age go together; at random, age makes no difference.  The
 * kernel's reclaim distorts that comparison, and leaves only the bucket's own share to go by.
 */
static u32 disorder(const struct wsp_owner *owner, enum part part, unsigned int bucket)
{
	u32 own = idle_share(owner, bucket);
	unsigned int younger, older;

	if (!own || part != ALL)
		return own;
	younger = neighbour(owner, bucket, -1);
	older = neighbour(owner, bucket, 1);
	if (!younger && !older)
		return own;
	return (older ? min(idle_share(owner, older), own) : own) * ONE /
	       (younger ? max(idle_share(owner, younger), own) : own);
}

/*
 * The distance of a page takes in every page younger than it.  In doubt are the
 * pages of its own age, and the older ones that this sweep also found in use.
 * In a loop they all count; where the order is random any number may, though one
 * of its own age that has been used again has had two chances to.
 *
 * @above pages come before the whole part, and each use counts @weight.  Buckets
 * from @unknown on may be dead for the most part, and add no pages.  But if other absent
 * pages come back too, those that they add are as many as would explain their refaults.
 */
static void count_uses(struct wsp_reuse *reuse, const struct wsp_owner *owner, enum part part,
		       u64 above, u32 weight, unsigned int unknown)
{
	/* Every page that the sweep found in use is now resident, and in the first bucket. */
	u64 within = above + pages_of(owner, part, 0);
	u64 used_later = part == ABSENT ? owner->census.refaults : within, used_younger = 0;
	unsigned int bucket;

	for (bucket = 1; bucket < WSP_AGE_BUCKETS; bucket++) {
		u64 unused = pages_of(owner, part, bucket);
		u64 used = uses_of(owner, part, bucket), doubt = 0;

		if (bucket >= unknown)
			unused = part == ABSENT && used_younger > used / 4 ?
				 min(unused, used * (within - above) / used_younger) : 0;
		used_younger += used;
		within += unused;
		if (!used)
			continue;
		if (bucket < unknown || unused)
			doubt = (unused + used_later - min(used, used_later) / 2) *
				disorder(owner, part, bucket) / ONE;
		spread(reuse, (used * weight + ONE / 2) / ONE, within - min(doubt, within - above),
		       within);
		used_later -= min(used, used_later);
	}
}

/*
 * What each hit that we saw stands for, in ONEs, given that @unseen of them were
 * really misses.
 *
 * The kernel looks at a page at least twice before it evicts it.  If it evicts a
 * share x of the resident pages between two sweeps, it thus visits 2x of them,
 * and in half of the visits a use has come first and is lost to us; up to a third
 * of the hits, for over a longer time pages are used again.  MGLRU looks far more
 * often; but what it keeps is used no less than what it has evicted.
 */
static u32 hit_weight(const struct wsp_owner *owner, u32 unseen)
{
	const struct wsp_census *census = &owner->census;
	u64 misses = (u64)census->refaults + unseen, hits = 0, by_visits, by_misses;
	unsigned int bucket;

	for (bucket = 1; bucket < WSP_AGE_BUCKETS; bucket++)
		hits += uses_of(owner, RESIDENT, bucket);
	if (!hits)
		return ONE;

	by_visits = (hits - min(hits, (u64)unseen)) * census->resident /
		    (census->resident - min(misses, census->resident / 3ULL));
	/* On average, half of this sweep's pages have had their first use, and do not count. */
	by_misses = misses * (census->resident - pages_of(owner, RESIDENT, 0) / 2) /
		    (census->known - census->resident + 1ULL);
	return clamp(by_misses, by_visits, max(by_visits, MAX_WEIGHT * hits)) * ONE / hits;
}

/*
 * A page that went and came back between two sweeps, or came and went, shows only
 * in the count of faults.  Any of the pages that faulted may have come before it,
 * though few is likelier than all.
 */
static void count_under_kernel(struct wsp_reuse *reuse, const struct wsp_owner *owner,
			       u32 major_faults, unsigned int unknown)
{
	u32 unseen = major_faults - min(major_faults, wsp_arrivals(&owner->census));
	u32 absent = owner->census.known - owner->census.resident;
	u32 faults = owner->census.refaults + unseen;
	u64 kept = wsp_own_resident(&owner->census) - sum(owner->census.held);

	count_uses(reuse, owner, RESIDENT, 0, hit_weight(owner, unseen), unknown);
	spread(reuse, unseen / 2, kept, kept + min(faults / 2, absent));
	spread(reuse, unseen - unseen / 2, kept, kept + min(faults, absent));
	count_uses(reuse, owner, ABSENT, kept, ONE, unknown);
}

void wsp_reuse_note(struct wsp_reuse *reuse, const struct wsp_owner *owner, u32 real_ms,
		    u64 cpu_us, u32 major_faults)
{
	const struct wsp_census *census = &owner->census;
	/* Loading, once seen, lasts until the growth has all but stopped. */
	bool grown = census->known > reuse->known + reuse->known / (reuse->real_ms ? 8 : 128);
	unsigned int unknown = WSP_AGE_BUCKETS;

	if (!reuse->known) {
		reuse->known = census->known;
		return;
	}
	reuse->watched += owner->elapsed;

	/*
	 * The first sweep stamps pages alike whenever they were used.  Until the
	 * working set has had time to show, only what came after them counts.
	 */
	if (reuse->watched <= owner->tau && !owner->hashed)
		unknown = wsp_bucket(reuse->watched);

	/* Time spent loading says nothing of the process that has loaded. */
	if (grown && !owner->hashed) {
		/* Once half of the pages are newer than the first sweep, the wait is over. */
		reuse->watched += 2ULL * owner->tau * (census->known - reuse->known) /
				  census->known;
		memset(reuse->count, 0, sizeof(reuse->count));
		reuse->total = 0;
		reuse->real_ms = 0;
		reuse->cpu_us = 0;
		reuse->known = census->known;
		return;
	}
	/* While records are still being made, many reuses pass for first uses. */
	if (owner->hashed && census->known > reuse->known + reuse->known / 64) {
		fade(reuse);
		reuse->known = census->known;
	}
	while (reuse->real_ms > MEMORY_MS || reuse->total > U32_MAX / 2)
		fade(reuse);
	reuse->real_ms += real_ms;
	reuse->cpu_us += cpu_us;

	spread(reuse, sum(owner->held_hits), 0, 1);
	if (census->refaults > 2 * census->own_refaults && !owner->hashed)
		count_under_kernel(reuse, owner, major_faults, unknown);
	else
		count_uses(reuse, owner, ALL, 0, ONE, unknown);
}

void wsp_curve_join(struct wsp_curve *curve, const struct wsp_owner *owner)
{
	unsigned int bucket;

	for (bucket = 0; bucket < WSP_AGE_BUCKETS; bucket++)
		curve->aged[bucket] += pages_of(owner, ALL, bucket);
	curve->locked += wsp_less(sum(owner->census.held), owner->census.foreign);
}

/* The other owners' pages that are younger than the one at @distance in @owner's order. */
static u64 others_within(const struct wsp_curve *curve, const struct wsp_owner *owner,
			 u64 distance)
{
	u64 passed = 0, within = 0;
	unsigned int bucket;

	for (bucket = 0; bucket < WSP_AGE_BUCKETS; bucket++) {
		u64 own = pages_of(owner, ALL, bucket);
		u64 others = curve->aged[bucket] - min(own, curve->aged[bucket]);

		if (own >= distance)
			return passed + others * distance / own;
		distance -= own;
		passed += others;
		if (own)
			within = passed;
	}
	return within;
}

void wsp_curve_add(struct wsp_curve *curve, const struct wsp_owner *owner,
		   const struct wsp_reuse *reuse)
{
	unsigned int row;
	u64 cpu_ppm;

	if (!reuse->real_ms)
		return;
	cpu_ppm = reuse->cpu_us * 1000 / reuse->real_ms;
	if (owner->hashed)
		curve->cpu_ppm[1] = max(curve->cpu_ppm[1], cpu_ppm);
	else
		curve->cpu_ppm[0] += cpu_ppm;
	for (row = 0; row < WSP_CURVE_SIZES; row++) {
		u64 low = row ? wsp_curve_pages(row - 1) : 0;
		u64 size = (low + wsp_curve_pages(row)) / 2;

		if (!reuse->count[row])
			continue;
		/* From the row's low end, which cannot reach past the owner's live pages. */
		size += others_within(curve, owner, low + 1) + curve->locked;
		curve->per_ks[row_of(size)] += reuse->count[row] * 1000000ULL / reuse->real_ms;
	}
}

unsigned int wsp_curve_rows(const struct wsp_curve *curve)
{
	unsigned int rows = WSP_CURVE_SIZES;

	while (rows > 1 && !curve->per_ks[rows - 1])
		rows--;
	return rows;
}

u64 wsp_curve_faults(const struct wsp_curve *curve, unsigned int row)
{
	u64 per_ks = 0;

	while (++row < WSP_CURVE_SIZES)
		per_ks += curve->per_ks[row];
	return (per_ks + 999) / 1000;
}

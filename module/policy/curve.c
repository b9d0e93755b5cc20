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
 */
#include "curve.h"

#define SIZE_UNIT	16
#define MEMORY_MS	10000	/* counts halve when they cover this long */

u32 wsp_curve_pages(unsigned int row)
{
	unsigned int next = row + 1;

	return SIZE_UNIT * (next < 8 ? next : (8 + next % 8) << (next / 8 - 1));
}

/* The first row that has room for @pages. */
static unsigned int row_of(u64 pages)
{
	u64 most = wsp_curve_pages(WSP_CURVE_SIZES - 1);
	u32 units = (min(pages ?: 1, most) - 1) / SIZE_UNIT;
	unsigned int shift = fls(units | 8) - 4;

	return 8 * shift + (units >> shift);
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
}

/*
 * The distance of a page takes in every page younger than it.  In doubt are the
 * pages of its own age, and the older ones that this sweep also found in use.
 * Where all of its age have been used they were used in turn, as in a loop, and
 * all count; where few have, the order is random and any number may.
 */
void wsp_reuse_note(struct wsp_reuse *reuse, const struct wsp_owner *owner, u32 real_ms)
{
	/* Every page that the sweep found in use is now in the first bucket. */
	u64 within = wsp_pages_aged(owner, 0), used_later = within;
	bool grown = owner->census.known > reuse->known + reuse->known / 8;
	unsigned int bucket, unknown = WSP_AGE_BUCKETS;

	if (!reuse->known) {
		reuse->known = owner->census.known;
		return;
	}
	reuse->watched += owner->elapsed;

	/*
	 * The first sweep stamps pages alike whenever they were used.  Until the
	 * working set has had time to show, only what came after them counts.
	 */
	if (reuse->watched <= owner->tau)
		unknown = wsp_bucket(reuse->watched);

	/* Time spent loading says nothing of the process that has loaded. */
	if (grown) {
		memset(reuse->count, 0, sizeof(reuse->count));
		reuse->total = 0;
		reuse->real_ms = 0;
		reuse->known = owner->census.known;
	}
	while (reuse->real_ms > MEMORY_MS || reuse->total > U32_MAX / 2)
		fade(reuse);
	reuse->real_ms += real_ms;

	for (bucket = 1; bucket < WSP_AGE_BUCKETS; bucket++) {
		u64 unused = bucket < unknown ? wsp_pages_aged(owner, bucket) : 0;
		u64 used = owner->reuses[bucket];

		within += unused;
		if (used) {
			u64 doubt = (unused + used_later) * unused / (unused + used);

			spread(reuse, used, within - min(doubt, within), within);
			used_later -= min(used, used_later);
		}
	}
}

void wsp_curve_join(struct wsp_curve *curve, const struct wsp_owner *owner)
{
	unsigned int bucket;

	for (bucket = 0; bucket < WSP_AGE_BUCKETS; bucket++)
		curve->aged[bucket] += wsp_pages_aged(owner, bucket);
}

/* The other owners' pages that are younger than the one at @distance in @owner's order. */
static u64 others_within(const struct wsp_curve *curve, const struct wsp_owner *owner,
			 u64 distance)
{
	u64 passed = 0, within = 0;
	unsigned int bucket;

	for (bucket = 0; bucket < WSP_AGE_BUCKETS; bucket++) {
		u64 own = wsp_pages_aged(owner, bucket);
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

	for (row = 0; row < WSP_CURVE_SIZES && reuse->real_ms; row++) {
		u64 low = row ? wsp_curve_pages(row - 1) : 0;
		u64 size = (low + wsp_curve_pages(row)) / 2;

		if (!reuse->count[row])
			continue;
		/* From the row's low end, which cannot reach past the owner's live pages. */
		size += others_within(curve, owner, low + 1);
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

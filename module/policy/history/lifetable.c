// SPDX-License-Identifier: GPL-2.0
/*
 * What it costs to keep a page, from how its like are being used.
 *
 * History outlives eviction, so every sweep shows, for pages of every age, what
 * share has just been used.  That is the hazard rate of a demographer's period
 * life table, and like that table it needs nobody to live out a life: the first
 * refaults of a loop already show that the old are used and the young are not.
 *
 * Let a page in bin i stay until it is used or has passed bin j.  The hazards
 * give the time that it can expect to stay and its chance of a hit, and
 *
 *	cost(i) = the least, over j >= i, of time(i, j) / chance(i, j)
 *
 * is the memory that a hit takes at best: the inverse of a Gittins index, or of
 * LHD's hit density (Beckmann, Chen and Cidon, 2018).  Where hazard falls with
 * age the cost rises, which is LRU.  In a loop of period P the cost at age a is
 * P - a, which is MRU.
 */
#include "lifetable.h"

#define ONE		(1ULL << 24)	/* fixed point */
#define COST_SCALE	16

static u32 bin_start(unsigned int bin)
{
	return bin < 2 ? bin : (2 + bin % 2) << (bin / 2 - 1);
}

/*
 * Without evidence, a page unused for n sweeps is taken to need n more: each cell starts
 * with one hit in that much exposure.  That is soon outweighed, so the pages that a loop has
 * just read for the first time are known at once to be far from their next use.
 */
static u64 hazard(const struct wsp_life_cell *cell, u32 sweeps, bool doubted)
{
	if (doubted)
		return cell->used * ONE / (cell->exposed + 1ULL);
	return (cell->used + 1ULL) * ONE / ((u64)cell->exposed + sweeps);
}

static void price_kind(const struct wsp_life_cell *cells, u32 *cost, bool doubted, u32 sweep_time)
{
	u32 width[WSP_LIFE_BINS], unused[WSP_LIFE_BINS];
	unsigned int i, j;

	/* With a memoryless stay in a bin, 1 / (1 + hazard * width) pass it unused. */
	for (i = 0; i < WSP_LIFE_BINS; i++) {
		u64 rate = hazard(&cells[i], bin_start(i) + 1, doubted);

		width[i] = bin_start(i + 1) - bin_start(i);
		unused[i] = ONE * ONE / (ONE + rate * width[i]);
	}

	for (i = 0; i < WSP_LIFE_BINS; i++) {
		u64 left = ONE, time = 0, best_time = 1, best_chance = 0;

		for (j = i; j < WSP_LIFE_BINS && left; j++) {
			left = left * unused[j] / ONE;
			time += left * width[j];
			if ((ONE - left) * best_time > best_chance * time) {
				best_chance = ONE - left;
				best_time = time;
			}
		}
		cost[i] = best_chance ?
			  min(best_time * COST_SCALE / best_chance, (u64)U16_MAX - 1) : U16_MAX;
		cost[i] *= sweep_time;
	}
}

void wsp_life_price(struct wsp_life *life, u32 doubted, u32 sweep_time)
{
	unsigned int kind;

	for (kind = 0; kind < WSP_LIFE_KINDS; kind++)
		price_kind(life->cells[kind], life->cost[kind], doubted & BIT(kind), sweep_time);
}

void wsp_life_price_by_age(struct wsp_life *life, u32 sweep_time)
{
	unsigned int kind, bin;

	for (kind = 0; kind < WSP_LIFE_KINDS; kind++)
		for (bin = 0; bin < WSP_LIFE_BINS; bin++)
			life->cost[kind][bin] = (bin_start(bin) + 1) * COST_SCALE * sweep_time;
}

void wsp_life_fade(struct wsp_life *life, bool up)
{
	unsigned int kind, bin;

	for (kind = 0; kind < WSP_LIFE_KINDS; kind++) {
		for (bin = 0; bin < WSP_LIFE_BINS; bin++) {
			struct wsp_life_cell *cell = &life->cells[kind][bin];

			cell->exposed = (cell->exposed + up) / 2;
			cell->used = (cell->used + up) / 2;
		}
	}
}

/* SPDX-License-Identifier: GPL-2.0 */
/* A life table: how likely a page is to be used, by its kind and its idle sweeps. */
#ifndef WSP_LIFETABLE_H
#define WSP_LIFETABLE_H

#include "../types.h"

#define WSP_LIFE_KINDS		8
#define WSP_LIFE_BINS		20	/* two to each power of two */
#define WSP_LIFE_MAX_IDLE	1023U

/**
 * struct wsp_life_cell - the evidence on one kind of page in one bin
 * @exposed: sweeps that such pages have sat through
 * @used: those that found the page used
 */
struct wsp_life_cell {
	u32 exposed, used;
};

/**
 * struct wsp_life - one owner's table; all zeroes is one without evidence
 * @cells: the evidence
 * @cost: what follows from it: time in memory for each hit, in sixteenths
 */
struct wsp_life {
	struct wsp_life_cell cells[WSP_LIFE_KINDS][WSP_LIFE_BINS];
	u32 cost[WSP_LIFE_KINDS][WSP_LIFE_BINS];
};

/** wsp_life_bin() - the bin of a page that has been unused for @idle sweeps */
static inline unsigned int wsp_life_bin(u32 idle)
{
	unsigned int shift = fls(idle | 2) - 2;

	return 2 * shift + (idle >> shift);
}

/**
 * wsp_life_price() - work out every cost
 * @life: where
 * @doubted: a bit for each kind that goes by evidence alone
 * @sweep_time: what a sweep stands for; a cost is at most U16_MAX times this
 */
void wsp_life_price(struct wsp_life *life, u32 doubted, u32 sweep_time);

/** wsp_life_price_by_age() - the same, so that the oldest page goes first */
void wsp_life_price_by_age(struct wsp_life *life, u32 sweep_time);

/** wsp_life_fade() - halve the evidence, rounding up if @up */
void wsp_life_fade(struct wsp_life *life, bool up);

#endif /* WSP_LIFETABLE_H */

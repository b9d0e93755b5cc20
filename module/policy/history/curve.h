/* SPDX-License-Identifier: GPL-2.0 */
/* The miss curve: how often LRU would fault at each size of memory. */
#ifndef WSP_CURVE_H
#define WSP_CURVE_H

#include "history.h"

/* Sizes run from 16 pages to 2^26, sixteen to each power of two. */
#define WSP_CURVE_SIZES 304

/**
 * struct wsp_reuse - one owner's recent uses; starts as all zeroes
 * @count: uses, by the least of the curve's sizes at which they would be hits
 * @total: their sum
 * @real_ms: the time that they cover
 * @cpu_us: the CPU time used in that
 * @watched: the owner's time since its first sweep
 * @known: its records when the counts began; 0 before its first sweep
 */
struct wsp_reuse {
	u32 count[WSP_CURVE_SIZES];
	u64 total, real_ms, cpu_us, watched;
	u32 known;
};

/**
 * wsp_reuse_note() - take in a sweep, straight after wsp_census_end()
 * @reuse: the owner's
 * @owner: who was swept
 * @real_ms: real time since its previous sweep
 * @cpu_us: its CPU time in that time
 * @major_faults: likewise
 */
void wsp_reuse_note(struct wsp_reuse *reuse, const struct wsp_owner *owner, u32 real_ms,
		    u64 cpu_us, u32 major_faults);

/**
 * struct wsp_curve - the curve of a group of owners; starts as all zeroes
 * @aged: their pages, by age
 * @locked: and those that are locked in memory
 * @per_ks: uses in 1,000 seconds, by the least size at which they would be hits
 * @cpu_ppm: the CPUs that those take: by the processes that are left [0], and by the busiest
 *	cache, which knows of every process but of no more than one CPU [1]
 *
 * Pass every owner to wsp_curve_join(), and then every one to wsp_curve_add().
 */
struct wsp_curve {
	u64 aged[WSP_AGE_BUCKETS], locked;
	u64 per_ks[WSP_CURVE_SIZES];
	u64 cpu_ppm[2];
};

/** wsp_curve_join() - count @owner's pages among those that share the memory */
void wsp_curve_join(struct wsp_curve *curve, const struct wsp_owner *owner);

/** wsp_curve_add() - add the uses of @owner, which are in @reuse */
void wsp_curve_add(struct wsp_curve *curve, const struct wsp_owner *owner,
		   const struct wsp_reuse *reuse);

/** wsp_curve_rows() - how many sizes it takes to reach one without faults */
unsigned int wsp_curve_rows(const struct wsp_curve *curve);

/** wsp_curve_pages() - the size of memory that @row is for */
u32 wsp_curve_pages(unsigned int row);

/** wsp_curve_faults() - faults a second at @row's size, rounded up; first uses are left out */
u64 wsp_curve_faults(const struct wsp_curve *curve, unsigned int row);

#endif /* WSP_CURVE_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* What a cgroup needs: the miss curve of all its sources, and that curve's peaks. */
#ifndef WS_NEEDS_H
#define WS_NEEDS_H

#include "figures.h"

/**
 * struct ws_curve - a miss curve, and room to work it out
 * @sum: the answer
 * @figures: each source's in turn
 */
struct ws_curve {
	struct wsp_curve sum;
	struct wsp_source figures;
};

/**
 * struct ws_needs - the daemon's room to take samples in
 * @curve: the latest
 * @sample: what the peaks get of it
 */
struct ws_needs {
	struct ws_curve curve;
	struct wsp_peak sample;
};

/** ws_curve_make() - work out the @curve of an @id in @t; takes no lock that sleeps */
void ws_curve_make(struct ws_curve *curve, struct ws_tree *t, u64 id);

/** ws_needs_tick() - note in @t, unlocked, the tick at @now_ms; if it @swept, @n may sample */
void ws_needs_tick(struct ws_needs *n, struct ws_tree *t, u64 now_ms, bool swept);

/** ws_needs_pending() - has there been work in @t that the peaks have yet to take in? */
bool ws_needs_pending(const struct ws_tree *t);

/** ws_needs_read() - get the @worst of a @period for an @id in @t; returns the time by its clock */
u32 ws_needs_read(struct ws_tree *t, u64 id, unsigned int period, struct wsp_peak *worst);

#endif /* WS_NEEDS_H */

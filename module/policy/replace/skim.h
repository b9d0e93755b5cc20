/* SPDX-License-Identifier: GPL-2.0 */
/* Sweeping a table of hashed records, in place of wsp_sweep_span(). */
#ifndef WSP_SKIM_H
#define WSP_SKIM_H

#include "../history/table.h"
#include "sweep.h"

/**
 * struct wsp_skim - which of a table's records that have no news a sweep counts
 * @stride: one in so many
 * @next: the first, in the span that comes next
 */
struct wsp_skim {
	u32 stride, next;
};

/**
 * wsp_skim_begin() - plan a sweep of a table
 * @sweep: which
 * @source: whose table it is, after wsp_sweep_begin()
 * @nr_spans: its size
 * @brief: a census that is right to within a few percent will do
 */
struct wsp_skim wsp_skim_begin(const struct wsp_sweep *sweep, const struct wsp_source *source,
			       u32 nr_spans, bool brief);

/** wsp_skim_span() - take the next @span of a @skim into a @sweep of @source */
void wsp_skim_span(const struct wsp_sweep *sweep, struct wsp_source *source,
		   struct wsp_skim *skim, struct wsp_table_span *span);

#endif /* WSP_SKIM_H */

// SPDX-License-Identifier: GPL-2.0
/*
 * Sweeps a table at a cost that follows its news, and not its size.
 *
 * Between two sweeps under pressure most records only grow older, and are needed for
 * nothing but the counts by age.  Hashing has shuffled them, so one in every few is a
 * fair sample, and stands for the rest.  The sample moves on with each sweep, so every
 * record is still met long before its stamp or its word could wrap.
 */
#include "skim.h"

#define PICKS		64

/**
 * struct picks - copies of scattered records, side by side as a policy wants them
 * @nr: how many
 * @index: where each is from
 * @seen: its observation
 * @pages: the copies
 */
struct picks {
	unsigned int nr;
	u16 index[PICKS];
	u8 seen[PICKS];
	struct wsp_page pages[PICKS];
};

struct wsp_skim wsp_skim_begin(const struct wsp_sweep *sweep, const struct wsp_source *source,
			       u32 nr_spans, bool brief)
{
	u32 stride = wsp_sample_stride((u64)nr_spans * WSP_TABLE_SPAN);
	const struct wsp_policy *policy = sweep->policy;

	if (!brief || !policy || !policy->skims || policy != source->owner.policy ||
	    source->owner.elapsed > WSP_AGE_MAX / (4 * WSP_MAX_STRIDE))
		stride = 1;
	return (struct wsp_skim) { stride, source->owner.sweeps % stride };
}

static void flush(const struct wsp_sweep *sweep, struct wsp_source *source,
		  struct wsp_table_span *span, struct picks *picks)
{
	unsigned int i;

	wsp_sweep_span(sweep, source, picks->pages, picks->seen, picks->nr);
	for (i = 0; i < picks->nr; i++)
		span->pages[picks->index[i]] = picks->pages[i];
	picks->nr = 0;
}

static __always_inline void pick(const struct wsp_sweep *sweep, struct wsp_source *source,
				 struct wsp_table_span *span, struct picks *picks,
				 unsigned int index)
{
	picks->index[picks->nr] = index;
	picks->seen[picks->nr] = wsp_table_sample(span, index);
	picks->pages[picks->nr] = span->pages[index];
	if (++picks->nr == PICKS)
		flush(sweep, source, span, picks);
}

static void sweep_whole(const struct wsp_sweep *sweep, struct wsp_source *source,
			struct wsp_table_span *span)
{
	u8 seen[WSP_TABLE_SPAN];
	unsigned int i;

	for (i = 0; i < WSP_TABLE_SPAN; i++)
		seen[i] = wsp_table_sample(span, i);
	wsp_sweep_span(sweep, source, span->pages, seen, WSP_TABLE_SPAN);
}

void wsp_skim_span(const struct wsp_sweep *sweep, struct wsp_source *source,
		   struct wsp_skim *skim, struct wsp_table_span *span)
{
	struct picks picks;
	unsigned int i, j;

	if (skim->stride == 1) {
		sweep_whole(sweep, source, span);
		return;
	}

	picks.nr = 0;
	source->owner.passed_over = skim->stride - 1;
	for (i = skim->next; i < WSP_TABLE_SPAN; i += skim->stride)
		if (!(READ_ONCE(span->seen[i]) & WSP_TABLE_NEWS))
			pick(sweep, source, span, &picks, i);
	skim->next = i - WSP_TABLE_SPAN;
	flush(sweep, source, span, &picks);
	source->owner.passed_over = 0;

	for (i = 0; i < WSP_TABLE_SPAN; i += sizeof(u64)) {
		u64 bytes;

		memcpy(&bytes, &span->seen[i], sizeof(bytes));
		for (j = i; bytes & WSP_EACH_BYTE(WSP_TABLE_NEWS) && j < i + sizeof(bytes); j++)
			if (READ_ONCE(span->seen[j]) & WSP_TABLE_NEWS)
				pick(sweep, source, span, &picks, j);
	}
	flush(sweep, source, span, &picks);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Adds up the sources' miss curves, and now and then remembers the sum.
 */
#include <linux/vmalloc.h>

#include "needs.h"

/* The curve follows ten seconds or so, so no peak falls between two samples. */
#define SAMPLE_MS	5000

/* A cgroup is at work if it uses a hundredth of a CPU. */
#define WORK_SHARE	100

/* The curve is blind to work with a stranger this often: at 100 us a fault, 2% of its time. */
#define STRANGER_NS	(5 * NSEC_PER_MSEC)
/* And if this share of the working set is in sources that have no curve. */
#define LOADING_SHARE	4

void ws_curve_make(struct ws_curve *curve, struct ws_tree *t, u64 id)
{
	struct wsp_source *figures = &curve->figures;
	struct ws_cursor first = { id }, second = { id };

	memset(curve, 0, sizeof(*curve));
	while (ws_figures_copy(t, &first, figures))
		wsp_curve_join(&curve->sum, &figures->owner);
	while (ws_figures_copy(t, &second, figures))
		wsp_curve_add(&curve->sum, &figures->owner, &figures->reuse);
}

static void take_sample(struct ws_needs *n, struct ws_tree *t, struct ws_branch *b, u64 now_ms)
{
	struct wsp_peaks *peaks = b->needs.peaks ?:
				  __vmalloc(sizeof(*peaks), GFP_KERNEL | __GFP_ZERO | __GFP_NOWARN);
	u32 ms = wsp_u32(now_ms - b->needs.sampled_ms), now_s = now_ms / MSEC_PER_SEC;
	bool blind = b->needs.loading || b->needs.strangers * STRANGER_NS > b->needs.cpu_ns ||
		     READ_ONCE(t->history->degraded);

	if (!peaks)
		return;
	if (b->needs.cpu_ns * WORK_SHARE < (u64)ms * NSEC_PER_MSEC)
		ms = 0;
	ws_curve_make(&n->curve, t, b->id);
	wsp_peak_of(&n->sample, &n->curve.sum, now_s);
	n->sample.watched_ms = blind ? 0 : ms;
	n->sample.blind_ms = blind ? ms : 0;

	spin_lock(&t->history->figures_lock);
	b->needs.peaks = peaks;
	wsp_peaks_add(peaks, &n->sample, now_s);
	spin_unlock(&t->history->figures_lock);
}

void ws_needs_tick(struct ws_needs *n, struct ws_tree *t, u64 now_ms, bool swept)
{
	struct ws_branch *b;

	ws_for_each_branch(b, t) {
		/* Time in which it was idle was not watched, however long the daemon dozed. */
		if (b->needs.sampled_ms && !b->needs.cpu_ns &&
		    now_ms > b->needs.sampled_ms + SAMPLE_MS)
			b->needs.sampled_ms = now_ms;
		b->needs.cpu_ns += b->cpu_ns;
		b->needs.strangers += b->found.strangers;
		b->needs.loading |= b->found.loading > b->found.wss / LOADING_SHARE;
		if (!swept || now_ms < (b->needs.sampled_ms ?: b->since_ms) + SAMPLE_MS)
			continue;

		/* At first all is new, so the first seconds are left out. */
		if (b->needs.sampled_ms && b->needs.cpu_ns)
			take_sample(n, t, b, now_ms);
		b->needs.sampled_ms = now_ms;
		b->needs.cpu_ns = 0;
		b->needs.strangers = 0;
		b->needs.loading = false;
	}
}

bool ws_needs_pending(const struct ws_tree *t)
{
	return t->top->needs.cpu_ns * WORK_SHARE >= SAMPLE_MS * NSEC_PER_MSEC;
}

u32 ws_needs_read(struct ws_tree *t, u64 id, unsigned int period, struct wsp_peak *worst)
{
	struct ws_branch *b;
	u32 now_s;

	spin_lock(&t->history->figures_lock);
	now_s = ws_now_ms() / MSEC_PER_SEC;
	b = ws_tree_find(t, id);
	if (b && b->needs.peaks)
		wsp_peaks_read(b->needs.peaks, period, now_s, worst);
	else
		memset(worst, 0, sizeof(*worst));
	spin_unlock(&t->history->figures_lock);
	return now_s;
}

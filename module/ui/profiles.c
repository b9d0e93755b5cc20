// SPDX-License-Identifier: GPL-2.0
/*
 * The files made from every source's census: idle_ages and the curves.  Anyone
 * may read them, so they are worked out from copies, in the reader's own time.
 */
#include <linux/slab.h>

#include "file.h"

/* Rows of idle_ages begin at 0, 125 ms, 250 ms, and so on up to 36 hours. */
#define FIRST_AGE_MS	125U
#define AGE_ROWS	22

enum { ANON, FILE, CACHE, NR_KINDS };

static void add_ages(unsigned long (*pages)[NR_KINDS], const struct wsp_source *figures)
{
	bool cache = figures->owner.hashed;
	const struct wsp_census *census = &figures->owner.census;
	/* Read after the copy, whose clock must not be ahead of it. */
	u64 now_ms = ws_now_ms();
	int bucket, row;
	u32 age;

	for (bucket = 0; bucket < WSP_AGE_BUCKETS; bucket++) {
		if (!census->ages[0][bucket] && !census->ages[1][bucket])
			continue;
		age = wsp_time_real_age(&figures->clock, now_ms, wsp_bucket_age(bucket));
		row = min(fls(age / FIRST_AGE_MS), AGE_ROWS - 1);
		pages[row][cache ? CACHE : ANON] += census->ages[0][bucket];
		pages[row][cache ? CACHE : FILE] += census->ages[1][bucket];
	}
}

static int idle_ages_show(struct seq_file *m, struct ws_group *g)
{
	struct wsp_source *figures = kzalloc(sizeof(*figures), GFP_KERNEL);
	unsigned long pages[AGE_ROWS][NR_KINDS] = {};
	struct ws_cursor cursor = { wsu_node_of(m)->id };
	int row;

	if (!figures)
		return -ENOMEM;
	while (ws_figures_copy(&g->tree, &cursor, figures))
		add_ages(pages, figures);
	kfree(figures);

	seq_puts(m, "min_age_ms anon_bytes file_bytes cache_bytes\n");
	for (row = 0; row < AGE_ROWS; row++)
		seq_printf(m, "%u %llu %llu %llu\n", row ? FIRST_AGE_MS << (row - 1) : 0,
			   PFN_PHYS(pages[row][ANON]), PFN_PHYS(pages[row][FILE]),
			   PFN_PHYS(pages[row][CACHE]));
	return 0;
}

static int miss_curve_show(struct seq_file *m, struct ws_group *g)
{
	struct ws_curve *curve = kmalloc(sizeof(*curve), GFP_KERNEL);
	unsigned int row;

	if (!curve)
		return -ENOMEM;
	ws_curve_make(curve, &g->tree, wsu_node_of(m)->id);
	seq_puts(m, "size_bytes faults_per_s\n");
	for (row = 0; row < wsp_curve_rows(&curve->sum); row++)
		seq_printf(m, "%llu %llu\n", PFN_PHYS(wsp_curve_pages(row)),
			   wsp_curve_faults(&curve->sum, row));
	kfree(curve);
	return 0;
}

static int peak_curves_show(struct seq_file *m, struct ws_group *g)
{
	struct wsp_peak *worst = kmalloc(sizeof(*worst), GFP_KERNEL);
	unsigned int period, row;

	if (!worst)
		return -ENOMEM;
	seq_puts(m, "period_s watched_ms blind_ms size_bytes faults_per_cpu_s age_s\n");
	for (period = 0; period < WSP_PERIODS; period++) {
		u32 now_s = ws_needs_read(&g->tree, wsu_node_of(m)->id, period, worst);

		for (row = 0; row < WSP_CURVE_SIZES && worst->faults[row ? row - 1 : 0]; row++)
			seq_printf(m, "%u %u %u %llu %u %u\n", wsp_period_s(period),
				   worst->watched_ms, worst->blind_ms,
				   PFN_PHYS(wsp_curve_pages(row)), worst->faults[row],
				   now_s - worst->when_s[row]);
	}
	kfree(worst);
	return 0;
}

const struct wsu_file wsu_profile_files[] = {
	{ "idle_ages", 0444, .for_children = true, .show = idle_ages_show },
	{ "miss_curve", 0444, .for_children = true, .show = miss_curve_show },
	{ "peak_curves", 0444, .for_children = true, .show = peak_curves_show },
	{}
};

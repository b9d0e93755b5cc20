// SPDX-License-Identifier: GPL-2.0
/*
 * The files that need no lock: path, stat, events.
 */
#include "file.h"

enum unit {
	AS_IS,
	BYTES,	/* from pages */
	MICRO,	/* from nanoseconds */
};

/* What a cgroup below the attached one shows. */
enum child {
	NOTHING,
	OWN,
	SAME,
};

static const struct stat_key {
	const char *name;
	enum unit unit;
	enum child child;
	bool event;
} keys[WS_NR_COUNTERS] = {
	[WS_WSS] = { "wss_bytes", BYTES, .child = OWN },
	[WS_RESIDENT] = { "resident_bytes", BYTES, .child = OWN },
	[WS_PROCESSES] = { "processes", .child = OWN },
	[WS_UNTRACKED] = { "untracked_processes" },
	[WS_TRACKED] = { "tracked_pages" },
	[WS_HISTORY_BYTES] = { "history_bytes" },
	[WS_IS_DEGRADED] = { "degraded", .child = SAME },
	[WS_WSS_AGE_MS] = { "wss_age_ms", .child = SAME },
	[WS_ATTACHED_MS] = { "attached_ms", .child = OWN },
	[WS_SWEEPS] = { "sweeps", .child = SAME },
	[WS_SWEEP_LAST] = { "sweep_last_us", MICRO },
	[WS_SAMPLE_CPU] = { "sample_cpu_us", MICRO },
	[WS_RECLAIM_CPU] = { "reclaim_cpu_us", MICRO },
	[WS_EVICTED] = { "evicted_pages" },
	[WS_EVICTED_UNMAPPED] = { "evicted_unmapped_pages" },
	[WS_TRIMMED] = { "trimmed_pages" },
	[WS_TRIM_BACKOFFS] = { "trim_backoffs" },
	[WS_WRITES] = { "writes_started" },
	[WS_READY] = { "ready_pages" },
	[WS_LAUNDRY] = { "laundry_pages" },
	[WS_RESCUED] = { "rescued_pages" },
	[WS_HAND_STEPS] = { "hand_steps" },
	[WS_HAND_LAPS] = { "hand_laps" },
	[WS_HAND_SPEED] = { "hand_pages_per_s" },
	[WS_OVERCOMMITS] = { "overcommits" },
	[WS_RECLAIM_CALLS] = { "reclaim_calls" },
	[WS_DELEGATED_PAGES] = { "delegated_pages" },
	[WS_DELEGATED] = { "reclaim_delegated" },
	[WS_DELEGATED + WS_OBSERVING] = { "delegated_observing" },
	[WS_DELEGATED + WS_CONTEXT] = { "delegated_context" },
	[WS_DELEGATED + WS_CACHE] = { "delegated_cache" },
	[WS_DELEGATED + WS_ANCESTOR] = { "delegated_ancestor" },
	[WS_DELEGATED + WS_NO_SWAP] = { "delegated_no_swap" },
	[WS_DELEGATED + WS_NO_VICTIM] = { "delegated_no_victim" },
	[WS_DELEGATED + WS_TIMEOUT] = { "delegated_timeout" },
	[WS_DELEGATED + WS_DEGRADED] = { "delegated_degraded" },
	[WS_FAULTS_ZERO] = { "faults_zero", .child = OWN },
	[WS_FAULTS_FILE] = { "faults_file", .child = OWN },
	[WS_FAULTS_SWAP] = { "faults_swap", .child = OWN },
	[WS_FAULTS_MINOR] = { "faults_minor", .child = OWN },
	[WS_REFAULTS] = { "refaults", .child = OWN },
	[WS_FAULT_SERVICE] = { "fault_service_us", MICRO, .child = OWN },
	[WS_SLOWDOWN_PCT] = { "slowdown_pct", .child = OWN },
	[WS_DEMAND] = { "demand_bytes", BYTES, .child = OWN },
	[WS_AVAILABLE] = { "available_bytes", BYTES, .child = OWN },
	[WS_THRASHING] = { "thrashing", .event = true, .child = OWN },
	[WS_THRASH_EPISODES] = { "thrash_episodes", .event = true, .child = OWN },
	[WS_THRASH_MS] = { "thrash_ms", .child = OWN },
	[WS_STALL] = { "stall_us", MICRO, .child = OWN },
	[WS_SUSPENDED] = { "suspended", .event = true, .child = OWN },
	[WS_SUSPENSIONS] = { "suspensions", .event = true, .child = OWN },
	[WS_TURN_MS] = { "turn_ms" },
	[WS_PREPAGED] = { "prepaged_pages" },
	[WS_PREPAGED_USED] = { "prepaged_used" },
	[WS_PREPAGED_WASTED] = { "prepaged_wasted" },
	[WS_HUGE_SPLITS] = { "huge_splits" },
	[WS_DROPPED_BEHIND] = { "dropped_behind_pages" },
	[WS_CACHE_WSS] = { "cache_wss_bytes", BYTES, .child = OWN },
	[WS_CACHE_LOST] = { "cache_lost_records", .child = OWN },
	[WS_CACHE_STRANGERS] = { "cache_unplaced_uses", .child = OWN },
	[WS_LOADING] = { "growing_bytes", BYTES, .child = OWN },
	[WS_FAULT_RATE] = { "fault_rate", .child = OWN },
	[WS_CPU_PCT] = { "usable_cpu_pct" },
	[WS_TURN_MOVED] = { "turn_moved_bytes", BYTES },
	[WS_CHILDREN] = { "children", .child = OWN },
	[WS_UNTRACKED_CHILDREN] = { "untracked_children" },
	[WS_STUCK_MS] = { "stuck_ms", .child = OWN },
	[WS_ENDED] = { "ended", .event = true, .child = OWN },
	[WS_PROCESS_SWEEPS] = { "process_sweeps", .child = SAME },
	[WS_EXACT_READS] = { "exact_reads" },
};

static unsigned long read_counter(struct ws_group *g, struct ws_branch *b, enum ws_counter counter)
{
	unsigned long value = wsu_counter(b, counter);
	struct wsm_pool *pool = &g->reclaimer.pool;

	switch (counter) {
	case WS_EVICTED:
		return atomic_long_read(&pool->evicted);
	case WS_EVICTED_UNMAPPED:
		return atomic_long_read(&pool->evicted_unmapped);
	case WS_WRITES:
		return atomic_long_read(&pool->writes);
	case WS_RESCUED:
		return atomic_long_read(&pool->rescued);
	case WS_READY:
		return READ_ONCE(pool->ready.pages);
	case WS_LAUNDRY:
		return READ_ONCE(pool->laundry.pages);
	case WS_WSS_AGE_MS:
	case WS_ATTACHED_MS:
		return wsp_less(ws_now_ms(), max_t(u64, value, b->since_ms));
	default:
		return value;
	}
}

static void show_stat(struct seq_file *m, struct ws_group *g, struct ws_branch *b)
{
	bool events_only = wsu_node_of(m)->file->pollable;
	enum ws_counter stat;

	for (stat = 0; stat < WS_NR_COUNTERS; stat++) {
		const struct stat_key *key = &keys[stat];
		unsigned long value = read_counter(g, key->child == OWN ? b : g->tree.top, stat);

		if (key->unit == BYTES)
			value <<= PAGE_SHIFT;
		else if (key->unit == MICRO)
			value /= NSEC_PER_USEC;
		if ((key->event || !events_only) && (key->child || !b->parent))
			seq_printf(m, "%s %lu\n", key->name, value);
	}
}

static void show_path(struct seq_file *m, struct ws_group *g, struct ws_branch *b)
{
	wsu_put_text(m, b->path);
	seq_putc(m, '\n');
}

static int with_branch(struct seq_file *m, struct ws_group *g,
		       void (*show)(struct seq_file *m, struct ws_group *g, struct ws_branch *b))
{
	struct ws_branch *b;

	rcu_read_lock();
	b = ws_tree_find(&g->tree, wsu_node_of(m)->id);
	if (b)
		show(m, g, b);
	rcu_read_unlock();
	return b ? 0 : -ENOENT;
}

static int stat_show(struct seq_file *m, struct ws_group *g)
{
	return with_branch(m, g, show_stat);
}

static int path_show(struct seq_file *m, struct ws_group *g)
{
	return with_branch(m, g, show_path);
}

const struct wsu_file wsu_stat_files[] = {
	{ "path", 0444, .for_children = true, .show = path_show },
	{ "events", 0444, .show = stat_show, .pollable = true },
	{ "stat", 0444, .for_children = true, .show = stat_show },
	{}
};

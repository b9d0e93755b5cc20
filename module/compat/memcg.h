/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Memory cgroups and their reclaim, with one meaning on every supported kernel.
 */
#ifndef WSC_MEMCG_H
#define WSC_MEMCG_H

#include "symbols.h"

/**
 * struct wsc_request - the arguments of try_to_free_mem_cgroup_pages()
 * @memcg: the cgroup under pressure, pinned by the caller
 * @nr_pages: how many it wants; the kernel frees at least SWAP_CLUSTER_MAX
 * @gfp: what the caller allows, before current_gfp_context()
 * @options: MEMCG_RECLAIM_ flags
 * @swappiness: that of a write to memory.reclaim, or NULL
 */
struct wsc_request {
	struct mem_cgroup *memcg;
	unsigned long nr_pages;
	gfp_t gfp;
	unsigned int options;
	int *swappiness;
};

/**
 * wsc_kernel_reclaim() - the kernel's own reclaim
 * @req: passed on as it is
 *
 * The hook knows this call by its return address, so it must not become a jump.
 *
 * Return: pages freed.
 */
static inline unsigned long wsc_kernel_reclaim(const struct wsc_request *req)
{
	unsigned long freed;

#ifdef MAX_SWAPPINESS
	freed = static_call(wsc_try_to_free_mem_cgroup_pages)(req->memcg, req->nr_pages,
							      req->gfp, req->options,
							      req->swappiness);
#else
	freed = static_call(wsc_try_to_free_mem_cgroup_pages)(req->memcg, req->nr_pages,
							      req->gfp, req->options);
#endif
	prevent_tail_call_optimization();
	return freed;
}

/** wsc_spares_files() - is @req a write of "swappiness=max" to memory.reclaim? */
static inline bool wsc_spares_files(const struct wsc_request *req)
{
#ifdef MAX_SWAPPINESS
	return req->swappiness && *req->swappiness > MAX_SWAPPINESS;
#else
	return false;
#endif
}

/** wsc_swappiness() - vm.swappiness, which all of cgroup v2 shares */
static inline int wsc_swappiness(void)
{
	return READ_ONCE(*wsc_addresses.swappiness);
}

/** wsc_flush_stats() - bring wsc_stat() up to date for @memcg and below; may sleep */
static inline void wsc_flush_stats(struct mem_cgroup *memcg)
{
#ifdef WSC_HAS_CSS_RSTAT
	static_call(wsc_css_rstat_flush)(&memcg->css);
#else
	static_call(wsc_cgroup_rstat_flush)(memcg->css.cgroup);
#endif
}

/**
 * wsc_stat() - one of the counters behind memory.stat, descendants included
 * @memcg: whose
 * @item: which; newer kernels warn of any that memory.stat does not show
 *
 * Return: pages or events; bytes for the slab counters.
 */
static inline unsigned long wsc_stat(struct mem_cgroup *memcg, int item)
{
	return static_call(wsc_memcg_page_state)(memcg, item);
}

/**
 * struct wsc_tally - a piece of reclaim, in the terms of the kernel's accounts
 * @memcg: whose pages
 * @nid: on which node
 * @file: they were on a list of file pages
 * @direct: a task waited for it
 * @proactive: that task wrote to memory.reclaim
 * @machine: it was for the machine's sake, and not for a cgroup's
 * @scanned: pages tried
 * @freed: pages freed
 */
struct wsc_tally {
	struct mem_cgroup *memcg;
	int nid;
	bool file, direct, proactive, machine;
	unsigned long scanned, freed;
};

/*
 * The same names are node statistics on 7.3 and events before it, and C would
 * take either for the other.
 */
static inline void wsc_count_one(const struct wsc_tally *t, int by_reclaimer, int by_type,
				 unsigned long pages)
{
#ifdef WSC_HAS_NODE_PGSTEAL
	struct lruvec *lruvec = mem_cgroup_lruvec(t->memcg, NODE_DATA(t->nid));

	static_call(wsc_mod_lruvec_state)(lruvec, by_reclaimer, pages);
	static_call(wsc_mod_lruvec_state)(lruvec, by_type, pages);
#else
	unsigned long flags;

	local_irq_save(flags);
	static_call(wsc___count_memcg_events)(t->memcg, by_reclaimer, pages);
	local_irq_restore(flags);
	count_vm_events(by_type, pages);
	if (t->machine)
		count_vm_events(by_reclaimer, pages);
#endif
}

/** wsc_count() - add @t to memory.stat and /proc/vmstat, as this kernel's reclaim would */
static inline void wsc_count(const struct wsc_tally *t)
{
	int scan = t->direct ? PGSCAN_DIRECT : PGSCAN_KSWAPD;
	int steal = t->direct ? PGSTEAL_DIRECT : PGSTEAL_KSWAPD;

#ifdef WSC_HAS_NODE_PGSTEAL
	if (t->proactive) {
		scan = PGSCAN_PROACTIVE;
		steal = PGSTEAL_PROACTIVE;
	}
#endif
	wsc_count_one(t, scan, t->file ? PGSCAN_FILE : PGSCAN_ANON, t->scanned);
	wsc_count_one(t, steal, t->file ? PGSTEAL_FILE : PGSTEAL_ANON, t->freed);
}

/**
 * wsc_pressure() - tell the kernel how well reclaim is doing; never sleeps
 * @memcg: whose pages
 * @scanned: pages tried
 * @freed: pages freed
 *
 * When under 40% are freed, the cgroup's sockets stop growing their buffers.  That is
 * all that it does on cgroup v2: only v1 has listeners for a whole tree's figure.
 */
static inline void wsc_pressure(struct mem_cgroup *memcg, unsigned long scanned,
				unsigned long freed)
{
#ifdef WSC_HAS_PRESSURE_ORDER
	static_call(wsc_vmpressure)(GFP_KERNEL, 0, memcg, false, scanned, freed);
#else
	static_call(wsc_vmpressure)(GFP_KERNEL, memcg, false, scanned, freed);
#endif
}

/**
 * wsc_split_deferred() - split huge pages that are partly unmapped, freeing those parts
 * @memcg: whose; not its descendants'
 * @folios: how many of its queue to look at; not 0
 *
 * Sleeps as wsc_split() does.  Newer kernels also queue new huge pages, and here
 * drop them from the queue unless they are mostly zeroes.  No kernel looks at the
 * shrinker.  A cgroup has one queue, or on 7.3 one for each node.
 */
static inline void wsc_split_deferred(struct mem_cgroup *memcg, unsigned long folios)
{
	struct shrink_control sc = { .gfp_mask = GFP_KERNEL, .memcg = memcg };

#ifdef WSC_HAS_SPLIT_QUEUE
	sc.nid = numa_node_id();
	sc.nr_to_scan = folios;
	if (READ_ONCE(memcg->deferred_split_queue.split_queue_len))
		static_call(wsc_deferred_split_scan)(NULL, &sc);
#else
	for_each_node_state(sc.nid, N_MEMORY) {
		sc.nr_to_scan = folios;
		static_call(wsc_deferred_split_scan)(NULL, &sc);
	}
#endif
}

/**
 * wsc_shrink_slab() - move the kernel's hands over dentries, inodes and the like; may sleep
 * @memcg: whose; not its descendants'.  The root's would be all of the machine's, and is left.
 * @shift: they go 1 / 2^@shift of a lap, and take what has not been used since the last
 */
static inline void wsc_shrink_slab(struct mem_cgroup *memcg, unsigned int shift)
{
	int nid;

	if (!memcg->css.parent)
		return;
	/* At DEFAULT_SEEKS, priority 0 is two laps. */
	for_each_node_state(nid, N_MEMORY)
		static_call(wsc_shrink_slab)(GFP_KERNEL, nid, memcg, shift + 1);
}

#endif /* WSC_MEMCG_H */

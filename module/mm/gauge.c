// SPDX-License-Identifier: GPL-2.0
/*
 * Reads how much memory a cgroup has, could have, and waits for.  Nothing here
 * is read under a lock, and nothing that uses it needs an exact figure.
 */
#include "compat/lru.h"
#include "compat/psi.h"
#include "gauge.h"

struct wsm_stall_times {
	u32 memory, io;
};

static unsigned long high_watermarks(void)
{
	unsigned long pages = 0;
	int nid, i;

	for_each_online_node(nid) {
		for (i = 0; i < MAX_NR_ZONES; i++) {
			struct zone *zone = &NODE_DATA(nid)->node_zones[i];

			if (managed_zone(zone))
				pages += high_wmark_pages(zone);
		}
	}
	return pages;
}

static unsigned long own_headroom(struct mem_cgroup *memcg)
{
	struct page_counter *memory = &memcg->memory;

	return wsm_less(min(READ_ONCE(memory->max), READ_ONCE(memory->high)),
			page_counter_read(memory));
}

/* @memcg or an ancestor. */
static struct mem_cgroup *nearest_its_limit(struct mem_cgroup *memcg)
{
	struct mem_cgroup *nearest = memcg;

	while ((memcg = parent_mem_cgroup(memcg)))
		if (own_headroom(memcg) < own_headroom(nearest))
			nearest = memcg;
	return nearest;
}

static unsigned long limit_headroom(struct mem_cgroup *memcg)
{
	return own_headroom(nearest_its_limit(memcg));
}

unsigned long wsm_usage(struct mem_cgroup *memcg)
{
	if (parent_mem_cgroup(memcg))
		return page_counter_read(&memcg->memory);
	return wsm_less(totalram_pages(), global_zone_page_state(NR_FREE_PAGES));
}

unsigned long wsm_headroom(struct mem_cgroup *memcg)
{
	return min(limit_headroom(memcg),
		   wsm_less(global_zone_page_state(NR_FREE_PAGES), high_watermarks()));
}

unsigned long wsm_machine_refaults(void)
{
	return global_node_page_state(WORKINGSET_REFAULT_ANON) +
	       global_node_page_state(WORKINGSET_REFAULT_FILE);
}

unsigned long wsm_machine_deficit(unsigned long refaults)
{
	unsigned long pages = wsm_less(high_watermarks() * 3 / 2,
				       global_zone_page_state(NR_FREE_PAGES));

	/* A machine that is merely full of cache has few free pages too. */
	return pages && (refaults || si_mem_available() < totalram_pages() / 16) ?
	       pages + refaults : 0;
}

static unsigned long counted_file_pages(struct mem_cgroup *memcg)
{
	return wsc_stat(memcg, NR_ACTIVE_FILE) + wsc_stat(memcg, NR_INACTIVE_FILE);
}

/* The same from the lists, which need no flush. */
static unsigned long listed_file_pages(struct mem_cgroup *root)
{
	struct cgroup_subsys_state *css;
	struct wsc_list lists[WSC_MAX_LISTS];
	unsigned long pages = 0;
	int nid;

	rcu_read_lock();
	css_for_each_descendant_pre(css, &root->css) {
		for_each_node_state(nid, N_MEMORY) {
			struct mem_cgroup *memcg = mem_cgroup_from_css(css);
			unsigned int nr = wsc_find_lists(lists, memcg->nodeinfo[nid], true);

			while (nr--)
				pages += lists[nr].size;
		}
	}
	rcu_read_unlock();
	return pages;
}

void wsm_gauges_read(struct wsm_gauges *gauges, struct mem_cgroup *memcg, bool stale)
{
	unsigned long file, kernel, by_limit, by_machine;

	file = wsc_stat(memcg, NR_FILE_PAGES);
	if (stale)
		file = wsm_less(file + listed_file_pages(memcg), counted_file_pages(memcg));
	gauges->usage = wsm_usage(memcg);
	gauges->file_mapped = wsc_stat(memcg, NR_FILE_MAPPED);
	gauges->cache = wsm_less(file, gauges->file_mapped);
	gauges->file_cache = wsm_less(gauges->cache, wsc_stat(memcg, NR_SHMEM));
	gauges->dirty = wsc_stat(memcg, NR_FILE_DIRTY);
	gauges->slab = wsc_stat(memcg, NR_SLAB_RECLAIMABLE_B) >> PAGE_SHIFT;
	gauges->locked = wsc_stat(memcg, NR_UNEVICTABLE);
	gauges->file_refaults = wsc_stat(memcg, WORKINGSET_REFAULT_FILE);

	/* MemAvailable already counts our file pages, with everyone else's. */
	gauges->anon = wsc_stat(memcg, NR_ACTIVE_ANON) + wsc_stat(memcg, NR_INACTIVE_ANON) +
		       gauges->locked;
	kernel = wsm_less(wsc_stat(memcg, MEMCG_KMEM), gauges->slab);
	by_limit = wsm_less(gauges->usage, kernel) + limit_headroom(memcg);
	by_machine = gauges->anon + si_mem_available();
	gauges->available = min(by_limit, by_machine);
	gauges->tightest = by_limit <= by_machine ? nearest_its_limit(memcg) : NULL;
}

void wsm_gauges_confine(struct wsm_gauges *gauges, const nodemask_t *nodes)
{
	unsigned long pages = gauges->anon;
	int nid, i;

	if (nodes_empty(*nodes) || nodes_subset(node_states[N_MEMORY], *nodes))
		return;
	for_each_online_node(nid) {
		for (i = 0; node_isset(nid, *nodes) && i < MAX_NR_ZONES; i++) {
			struct zone *zone = &NODE_DATA(nid)->node_zones[i];

			pages += wsm_less(zone_page_state(zone, NR_FREE_PAGES) +
					  zone_page_state(zone, NR_ZONE_ACTIVE_FILE) +
					  zone_page_state(zone, NR_ZONE_INACTIVE_FILE),
					  high_wmark_pages(zone));
		}
	}
	if (pages < gauges->available) {
		gauges->available = pages;
		gauges->tightest = NULL;
	}
}

bool wsm_throttles_writers(struct mem_cgroup *memcg)
{
	unsigned long dirty = wsc_stat(memcg, NR_FILE_DIRTY) + wsc_stat(memcg, NR_WRITEBACK);

	/* The kernel begins at 15%, unless it has been tuned. */
	return dirty > (counted_file_pages(memcg) + limit_headroom(memcg)) / 8;
}

bool wsm_writing(struct mem_cgroup *memcg)
{
	wsc_flush_stats(memcg);
	return wsc_stat(memcg, NR_WRITEBACK);
}

int wsm_stall_init(struct wsm_stall_clock *clock, struct cgroup *cgroup)
{
	u64 ignored;

	clock->last = alloc_percpu(struct wsm_stall_times);
	if (!clock->last)
		return -ENOMEM;
	wsm_stall_read(clock, cgroup, &ignored, &ignored);
	return 0;
}

void wsm_stall_destroy(struct wsm_stall_clock *clock)
{
	free_percpu(clock->last);
}

/* PSI's own totals come too seldom to see thrashing begin. */
void wsm_stall_read(struct wsm_stall_clock *clock, struct cgroup *cgroup,
		    u64 *memory_ns, u64 *io_ns)
{
	struct psi_group *psi = wsc_psi(cgroup);
	int cpu;

	*memory_ns = 0;
	*io_ns = 0;
	if (!psi)
		return;

	for_each_possible_cpu(cpu) {
		struct wsm_stall_times *last = per_cpu_ptr(clock->last, cpu);
		struct wsm_stall_times now = {
			.memory = wsc_psi_ns(psi, cpu, PSI_MEM_SOME),
			.io = wsc_psi_ns(psi, cpu, PSI_IO_SOME),
		};

		*memory_ns += now.memory - last->memory;
		*io_ns += now.io - last->io;
		*last = now;
	}
}

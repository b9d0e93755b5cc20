// SPDX-License-Identifier: GPL-2.0
/*
 * Sees the uses of page cache that no page table shows.
 *
 * read(), splice() and their kin call folio_mark_accessed() for each folio, under
 * either LRU, so an ftrace callback on that stands in for the accessed bit.  It
 * changes nothing that the kernel does.  It runs for every cgroup on the machine,
 * so it is there only while someone wants it.
 */
#include <linux/memory_hotplug.h>

#include "reads.h"

/* Removing the callback waits out a grace period, so that is not done at once. */
#define LINGER HZ

static DEFINE_MUTEX(watch_lock);
static unsigned int watchers;
static bool registered;

static struct ftrace_ops accessed_ops = {
	.flags = FTRACE_OPS_FL_PERMANENT,
};

static void remove_unwanted(struct work_struct *work)
{
	mutex_lock(&watch_lock);
	if (registered && !watchers) {
		wsm_misses_unwatch();
		unregister_ftrace_function(&accessed_ops);
		registered = false;
	}
	mutex_unlock(&watch_lock);
}

static DECLARE_DELAYED_WORK(remover, remove_unwanted);

int wsm_reads_watch(ftrace_func_t reader, wsm_lookup_fn is_lookup)
{
	int err = 0;

	mutex_lock(&watch_lock);
	if (!registered) {
		accessed_ops.func = reader;
		err = ftrace_set_filter_ip(&accessed_ops, (unsigned long)folio_mark_accessed,
					   0, 1) ?:
		      register_ftrace_function(&accessed_ops);
		if (!err)
			wsm_misses_watch(is_lookup);
	}
	registered = !err;
	watchers += !err;
	mutex_unlock(&watch_lock);
	return err;
}

void wsm_reads_unwatch(void)
{
	mutex_lock(&watch_lock);
	if (!--watchers)
		mod_delayed_work(system_long_wq, &remover, LINGER);
	mutex_unlock(&watch_lock);
}

void wsm_reads_exit(void)
{
	cancel_delayed_work_sync(&remover);
	remove_unwanted(NULL);
	ftrace_free_filter(&accessed_ops);
	wsm_misses_exit();
}

/*
 * Without a reference the frame may be anything at all, and what looks like a mapping
 * may not be one.  So we take one even to look.
 */
struct folio *wsm_frame_get(unsigned long pfn, u32 key, u64 *file)
{
	struct page *page = pfn_to_online_page(pfn);
	struct folio *folio = page ? page_folio(page) : NULL;

	if (!folio || !folio_try_get(folio))
		return NULL;
	rcu_read_lock();
	*file = page_folio(page) == folio && wsc_folio_memcg(folio) && !folio_mapped(folio) ?
		wsm_file_key(folio) : 0;
	rcu_read_unlock();
	if (*file && wsm_page_key(*file, folio->index + (pfn - folio_pfn(folio))) == key)
		return folio;
	folio_put(folio);
	return NULL;
}

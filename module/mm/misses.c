// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the kernel from taking a look-up for a stream.
 *
 * To find streams that share a descriptor, the kernel reads ahead from any miss that has
 * cached pages just before it.  Where most of a file is cached that is every miss, and
 * brings back what has only just been chosen to go.  So such a call goes on in the
 * kernel's own function for POSIX_FADV_RANDOM, which has the same arguments.
 */
#include <linux/pagemap.h>

#include "compat/ftrace.h"
#include "misses.h"

static wsm_lookup_fn miss_is_lookup;

/* Otherwise the kernel has a better reason to read ahead, or has been told not to. */
static bool goes_by_neighbours(struct readahead_control *miss, unsigned long pages)
{
	pgoff_t index = readahead_index(miss), last = (u64)miss->ra->prev_pos >> PAGE_SHIFT;

	return miss->file && pages < miss->ra->ra_pages && index > pages && index - last > 1;
}

/*
 * ftrace gets there by a return, which branch tracking does not check.  Out of line, so
 * that the objects show the address to be nowhere near a call through a pointer.
 */
static noinline notrace void read_exactly(struct ftrace_regs *fregs)
{
	BUILD_BUG_ON(!__same_type(force_page_cache_ra, page_cache_sync_ra));
	wsc_redirect(fregs, (unsigned long)static_call_query(wsc_force_page_cache_ra));
}

static void notrace redirect(unsigned long ip, unsigned long parent_ip, struct ftrace_ops *ops,
			     struct ftrace_regs *fregs)
{
	struct readahead_control *miss = (void *)wsc_argument(fregs, 0);
	unsigned long pages = wsc_argument(fregs, 1);

	if (!goes_by_neighbours(miss, pages))
		return;
	rcu_read_lock();
	if (miss_is_lookup(miss->mapping->host, readahead_index(miss), pages))
		read_exactly(fregs);
	rcu_read_unlock();
}

static struct ftrace_ops miss_ops = {
	.func = redirect,
	.flags = WSC_REDIRECT_FLAGS | FTRACE_OPS_FL_PERMANENT,
};

void wsm_misses_watch(wsm_lookup_fn is_lookup)
{
	int err;

	miss_is_lookup = is_lookup;
	err = ftrace_set_filter_ip(&miss_ops, (unsigned long)page_cache_sync_ra, 0, 1) ?:
	      register_ftrace_function(&miss_ops);
	if (err)
		pr_notice("cannot keep readahead from look-ups: error %d\n", err);
}

void wsm_misses_unwatch(void)
{
	if (miss_ops.flags & FTRACE_OPS_FL_ENABLED)
		unregister_ftrace_function(&miss_ops);
}

void wsm_misses_exit(void)
{
	ftrace_free_filter(&miss_ops);
}

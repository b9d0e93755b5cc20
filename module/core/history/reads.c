// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps history for page cache.  A use is written to a table as it happens, as the
 * MMU writes an accessed bit, and sweeps take it from there like any other.
 */
#include <linux/hashtable.h>
#include <linux/slab.h>

#include "compat/task.h"
#include "core/base/trace.h"
#include "policy/control/ahead.h"
#include "reads.h"

static DEFINE_HASHTABLE(tracked, 12);
static DEFINE_SPINLOCK(tracked_lock);
static DEFINE_MUTEX(watching_lock);

/* Where this CPU's last read ended, as a file's key plus an index. */
static DEFINE_PER_CPU(u64, last_end);

/* What has no record is taken to be read once only if it is new, and read in order. */
static bool is_stranger(struct folio *folio, u8 seen)
{
	return seen & WSP_SEEN_USED && (!(seen & WSP_SEEN_RUN) || wsm_used_before(folio));
}

static void ask_for_room(struct ws_reads *r)
{
	if (READ_ONCE(r->cramped))
		return;
	WRITE_ONCE(r->cramped, true);
	ws_request(r->daemon, WS_REFIT);
}

/* A large folio is used whole, so only the first news of it in a sweep takes any time. */
static __always_inline void report(struct ws_reads *r, struct wsp_table *table, struct folio *folio,
				   u64 file, u8 seen)
{
	unsigned long pfn = folio_pfn(folio), nr = folio_nr_pages(folio), i;
	pgoff_t index = folio->index;

	seen |= folio_test_swapbacked(folio) ? WSP_DIRTY : WSP_FILE;
	for (i = 0; i < nr; i++) {
		enum wsp_news news = wsp_table_report(table, wsm_page_key(file, index + i), pfn + i,
						      seen, &r->past.owner);

		if (news == WSP_NO_NEWS)
			return;
		if (news == WSP_NEW_PAGE && is_stranger(folio, seen))
			WRITE_ONCE(r->strangers, READ_ONCE(r->strangers) + 1);
	}
	if (!READ_ONCE(r->touched)) {
		WRITE_ONCE(r->touched, true);
		ws_stir(r->daemon);
	}
	if (READ_ONCE(table->taken) >= READ_ONCE(r->alarm))
		ask_for_room(r);
}

static struct ws_reads *tracker_of(struct mem_cgroup *memcg)
{
	struct ws_reads *r;

	for (; memcg; memcg = parent_mem_cgroup(memcg))
		hash_for_each_possible_rcu(tracked, r, link, (unsigned long)memcg->css.cgroup)
			if (r->cgroup == memcg->css.cgroup)
				return r;
	return NULL;
}

/* Most cgroups of a busy machine read nothing, so each gets a table only when it does. */
static struct wsp_table *table_for_use(struct ws_reads *r)
{
	struct wsp_table *table = rcu_dereference(r->table);

	if (!table)
		ask_for_room(r);
	return table;
}

static noinline void trace_refault(struct ws_reads *r, struct wsp_table *table, struct folio *folio,
				   u64 file)
{
	struct wsp_slot slot;
	struct wsp_page page;

	if (!wsp_table_find(table, wsm_page_key(file, folio->index), &slot) ||
	    READ_ONCE(slot.span->seen[slot.index]) & (WSP_SEEN_USED | WSP_SEEN_GONE))
		return;
	page = slot.span->pages[slot.index];
	if (page.flags & (WSP_EVICTED | WSP_PREPAGED))
		trace_wsclock_cache_refault(r->history->cg->id, folio,
					    wsp_age(&r->past.owner, &page));
}

static void used(struct folio *folio, struct mem_cgroup *memcg)
{
	struct ws_reads *r = tracker_of(memcg);
	u64 file = r ? wsm_file_key(folio) : 0, before = raw_cpu_read(last_end);
	u64 start = file + folio->index, end = start + folio_nr_pages(folio);
	struct wsp_table *table;

	/* Several reads of one folio in a burst are one use; a sweep ends the burst. */
	if (!file || (end == before && READ_ONCE(r->touched)) || folio_mapped(folio))
		return;
	table = table_for_use(r);
	if (!table)
		return;
	raw_cpu_write(last_end, end);
	if (trace_wsclock_cache_refault_enabled())
		trace_refault(r, table, folio, file);
	report(r, table, folio, file,
	       WSP_SEEN_USED | (start == before || start == file ? WSP_SEEN_RUN : 0));
}

WSM_DEFINE_READER(reader, used)

/* What has been reported of a page, or 0. */
static u8 seen_of(struct wsp_table *table, u64 file, pgoff_t index)
{
	struct wsp_slot slot;

	if (!wsp_table_find(table, wsm_page_key(file, index), &slot))
		return 0;
	return READ_ONCE(slot.span->seen[slot.index]);
}

/* A stream would have come through the pages before it.  Holes that are not ours are left alone. */
static bool is_lookup(const struct inode *inode, pgoff_t index, unsigned long pages)
{
	struct ws_reads *r = tracker_of(mem_cgroup_from_task(current));
	struct wsp_table *table = r ? rcu_dereference(r->table) : NULL;
	u64 file = wsm_inode_key(inode);
	struct wsp_slot slot;

	if (!table || !ws_policy(r->history->cg) ||
	    !wsp_table_find(table, wsm_page_key(file, index), &slot) ||
	    !(slot.span->pages[slot.index].flags & WSP_EVICTED) ||
	    seen_of(table, file, index - 1) & seen_of(table, file, index - 1 - pages) &
	    WSP_SEEN_USED)
		return false;
	ws_count(r->history->cg, WS_EXACT_READS, 1);
	return true;
}

/* A page that nobody can be thought to have used is passing through, as those of a scan are. */
static u8 passing(struct folio *folio)
{
	bool used = folio_test_swapbacked(folio) ? wsm_file_mapped(folio) : wsm_used_before(folio);

	return used ? 0 : WSP_SEEN_RUN;
}

/* It was written, read ahead, once mapped, or there before us.  None of those is a use. */
static bool adopt(struct ws_reads *r, struct folio *folio)
{
	u64 file = wsm_file_key(folio);
	struct wsp_slot slot;
	unsigned long i;

	if (!file || !table_for_use(r))
		return false;
	for (i = 0; i < folio_nr_pages(folio); i++) {
		if (!ws_reads_find(r, file, folio->index + i, &slot))
			continue;
		if (!i && READ_ONCE(slot.span->seen[slot.index]) & WSP_RESIDENT &&
		    READ_ONCE(slot.span->frames[slot.index]) == folio_pfn(folio))
			return true;
		if (wsp_fetchable(&slot.span->pages[slot.index]))
			slot.span->pages[slot.index].flags |= WSP_PREPAGED;
	}
	/* No stream is coming for it.  A look-up would start more readahead, with a new mark. */
	folio_clear_readahead(folio);
	report(r, ws_reads_table(r), folio, file, WSP_SEEN_STALE | passing(folio));
	return ws_reads_find(r, file, folio->index, &slot);
}

bool ws_reads_adopt(struct folio *folio)
{
	struct ws_reads *r;
	bool adopted;

	rcu_read_lock();
	r = tracker_of(wsc_folio_memcg(folio));
	adopted = r && adopt(r, folio);
	rcu_read_unlock();
	return adopted;
}

bool ws_reads_knows(struct folio *folio)
{
	u64 file = wsm_file_key(folio);
	struct wsp_table *table;
	struct ws_reads *r;
	bool known;

	rcu_read_lock();
	r = tracker_of(wsc_folio_memcg(folio));
	table = r ? rcu_dereference(r->table) : NULL;
	known = table && file && seen_of(table, file, folio->index) & WSP_RESIDENT;
	rcu_read_unlock();
	return known;
}

/* What a cgroup read before the daemon had found it has a record further up as well. */
struct folio *ws_reads_folio(struct ws_reads *r, struct wsp_slot slot, u64 *file)
{
	struct folio *folio = wsm_frame_get(READ_ONCE(slot.span->frames[slot.index]),
					    READ_ONCE(slot.span->keys[slot.index]), file);
	bool ours;

	rcu_read_lock();
	ours = folio && tracker_of(wsc_folio_memcg(folio)) == r;
	rcu_read_unlock();
	if (ours)
		return folio;
	if (folio)
		folio_put(folio);
	wsp_table_absent(slot.span, slot.index);
	return NULL;
}

void ws_reads_evicted(struct ws_reads *r, u64 file, struct folio *folio)
{
	struct wsp_slot slot;
	unsigned long i;

	for (i = 0; i < folio_nr_pages(folio); i++) {
		if (!ws_reads_find(r, file, folio->index + i, &slot))
			continue;
		wsp_table_absent(slot.span, slot.index);
		if (slot.span->pages[slot.index].flags & WSP_RESIDENT)
			wsp_evicted(&r->past.owner, &slot.span->pages[slot.index]);
	}
}

/* A table, and what it takes to free it. */
struct boxed_table {
	struct rcu_head rcu;
	struct wsp_table table;
};

static size_t bytes_of(u32 nr_spans)
{
	return nr_spans ? sizeof(struct boxed_table) + nr_spans * sizeof(struct wsp_table_span) : 0;
}

static void free_table(struct wsp_table *table)
{
	struct boxed_table *box = container_of(table, struct boxed_table, table);

	kvfree_rcu(box, rcu);
}

/* Uses that are reported while the records are copied may be lost. */
static void replace_table(struct ws_reads *r, u32 nr_spans)
{
	struct wsp_table *old = ws_reads_table(r), *table = NULL;
	struct ws_history *h = r->history;
	struct boxed_table *box;
	u32 i;

	if (nr_spans) {
		box = kvzalloc(bytes_of(nr_spans), GFP_KERNEL | __GFP_NORETRY | __GFP_NOWARN);
		if (!box)
			return;
		table = &box->table;
		table->nr_spans = nr_spans;
	}

	down(&h->cg->lock);
	for (i = 0; table && old && i < old->nr_spans; i++) {
		wsp_table_copy(table, &old->spans[i], &r->past.owner);
		wsc_resched();
	}
	if (!table || !old) {
		spin_lock(&h->figures_lock);
		r->past = (struct wsp_source) { .owner.hashed = true };
		wsp_time_init(&r->past.clock, ws_now_ms());
		spin_unlock(&h->figures_lock);
	}
	h->bytes += bytes_of(nr_spans) - bytes_of(old ? old->nr_spans : 0);
	r->next_check = 0;
	rcu_assign_pointer(r->table, table);
	up(&h->cg->lock);
	if (old)
		free_table(old);
}

static u32 spans_wanted(struct ws_reads *r, unsigned long pages)
{
	struct wsp_table *table = ws_reads_table(r);
	/* Half of what there is stays for processes, which cannot do without. */
	u64 most = (ws_history_room(r->history) + bytes_of(table ? table->nr_spans : 0)) / 2 /
		   sizeof(struct wsp_table_span);

	if (!READ_ONCE(r->history->cg->set.track_cache))
		return 0;
	if (!table)
		return READ_ONCE(r->cramped) && most;
	return clamp_t(u64, most, 1,
		       wsp_table_fit(table, wsp_less(READ_ONCE(table->taken), r->taken), pages,
				     r->past.owner.census.wss));
}

u64 ws_reads_fit(struct ws_reads *r, unsigned long pages)
{
	struct wsp_table *table = ws_reads_table(r);
	u64 lost = table ? xchg(&table->lost, 0) : 0;
	u32 fit = spans_wanted(r, pages);

	if (fit != (table ? table->nr_spans : 0))
		replace_table(r, fit);
	table = ws_reads_table(r);
	r->taken = table ? READ_ONCE(table->taken) : 0;
	if (!table)
		return lost;
	WRITE_ONCE(r->alarm,
		   r->taken < wsp_table_crowded(table) ? wsp_table_crowded(table) : U64_MAX);
	WRITE_ONCE(r->cramped, false);
	return lost;
}

void ws_reads_init(struct ws_reads *r, struct cgroup *cgroup, struct ws_history *history,
		   struct ws_requests *daemon)
{
	r->cgroup = cgroup;
	r->history = history;
	r->daemon = daemon;
	r->past.owner.hashed = true;
	r->cramped = cgroup == history->cg->cgroup;
	spin_lock(&tracked_lock);
	hash_add_rcu(tracked, &r->link, (unsigned long)cgroup);
	spin_unlock(&tracked_lock);
}

void ws_reads_destroy(struct ws_reads *r)
{
	struct wsp_table *table = ws_reads_table(r);

	spin_lock(&tracked_lock);
	hash_del_rcu(&r->link);
	spin_unlock(&tracked_lock);
	if (table) {
		r->history->bytes -= bytes_of(table->nr_spans);
		free_table(table);
	}
}

int ws_reads_track(struct ws_reads *r, bool attached)
{
	u32 *setting = &r->history->cg->set.track_cache;
	bool wanted;
	int err = 0;

	mutex_lock(&watching_lock);
	wanted = attached && READ_ONCE(*setting);
	if (wanted && !r->watching)
		err = wsm_reads_watch(reader, is_lookup);
	else if (!wanted && r->watching)
		wsm_reads_unwatch();
	if (err)
		WRITE_ONCE(*setting, 0);
	r->watching = wanted && !err;
	mutex_unlock(&watching_lock);
	return err;
}

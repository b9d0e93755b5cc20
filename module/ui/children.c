// SPDX-License-Identifier: GPL-2.0
/*
 * The children file: a row for each cgroup below the attached one, and its settings.
 * Anyone may read it, so that takes no lock.  A position is a cgroup's id, or 0 for the header.
 */
#include <linux/ctype.h>

#include "file.h"
#include "standing.h"

static void *settle(struct seq_file *m, loff_t *pos)
{
	struct ws_group *g = wsu_node_of(m)->g;
	unsigned long id = *pos;
	struct ws_branch *b;

	if (!id)
		return SEQ_START_TOKEN;
	b = xa_find(&g->tree.by_id, &id, ULONG_MAX, XA_PRESENT);
	if (b && !b->parent)
		b = xa_find_after(&g->tree.by_id, &id, ULONG_MAX, XA_PRESENT);
	if (b)
		*pos = id;
	return b;
}

static void *children_start(struct seq_file *m, loff_t *pos) __acquires(RCU)
{
	rcu_read_lock();
	return settle(m, pos);
}

static void *children_next(struct seq_file *m, void *item, loff_t *pos)
{
	++*pos;
	return settle(m, pos);
}

static void children_stop(struct seq_file *m, void *item) __releases(RCU)
{
	rcu_read_unlock();
}

static int children_show(struct seq_file *m, void *item)
{
	struct ws_branch *b = item;

	if (item == SEQ_START_TOKEN) {
		seq_puts(m, "id wss_bytes cache_wss_bytes resident_bytes fault_rate priority exempt processes suspended slowdown_pct thrashing stuck_ms path\n");
		return 0;
	}
	seq_printf(m, "%llu %llu %llu %llu %lu %u %u %lu %lu %lu %lu %lu ", b->id,
		   PFN_PHYS(wsu_counter(b, WS_WSS)), PFN_PHYS(wsu_counter(b, WS_CACHE_WSS)),
		   PFN_PHYS(wsu_counter(b, WS_RESIDENT)), wsu_counter(b, WS_FAULT_RATE),
		   READ_ONCE(b->standing.priority), READ_ONCE(b->standing.exempt),
		   wsu_counter(b, WS_PROCESSES), wsu_counter(b, WS_SUSPENDED),
		   wsu_counter(b, WS_SLOWDOWN_PCT), wsu_counter(b, WS_THRASHING),
		   wsu_counter(b, WS_STUCK_MS));
	wsu_put_text(m, b->path);
	seq_putc(m, '\n');
	return 0;
}

static const struct seq_operations children_ops = {
	.start = children_start,
	.next = children_next,
	.stop = children_stop,
	.show = children_show,
};

/* A path may hold spaces, so settings are cut off its end: each word there with no slash. */
static int parse(char *text, struct wsu_change *change)
{
	char *word = text + strlen(text);
	int err = 0;

	while (!err) {
		while (word > text && !isspace(word[-1]))
			word--;
		if (word == text || strchr(word, '/') || !strchr(word, '='))
			break;
		/* Once there is a setting, what is no setting is the path's. */
		if ((change->priority || change->exempt) && !str_has_prefix(word, "priority=") &&
		    !str_has_prefix(word, "exempt="))
			break;
		err = wsu_change_parse(change, "children", word);
		while (word > text && isspace(word[-1]))
			*--word = '\0';
	}
	if (!err && !change->priority && !change->exempt)
		return wsu_refuse(-EINVAL, "children: write \"PATH priority=N\" or \"PATH exempt=1\"");
	return err;
}

static int tune(struct ws_group *g, struct cgroup *cgroup, const struct wsu_change *change)
{
	struct ws_branch *b;

	if (wsu_lock(g))
		return -EINTR;
	b = ws_tree_find(&g->tree, cgroup_id(cgroup));
	if (b) {
		b->chosen = wsu_changed(b->chosen, change);
		ws_tree_inherit(&g->tree);
	}
	wsu_unlock(g);
	return b ? 0 : -ENOSPC;
}

static int tune_child(struct ws_group *g, struct cgroup *cgroup, const char *path,
		      const struct wsu_change *change)
{
	int err;

	if (cgroup == g->cg.cgroup || !cgroup_is_descendant(cgroup, g->cg.cgroup))
		return wsu_refuse(-ENOENT, "children %.256s: it is not below the attached cgroup",
				  path);

	/* It may have been made since the last tick. */
	err = tune(g, cgroup, change);
	if (err == -ENOSPC && ws_request_sweep(&g->requests, false, MAX_SCHEDULE_TIMEOUT))
		err = tune(g, cgroup, change);
	if (err == -ENOSPC)
		return wsu_refuse(err, "children %.256s: it is past the limit of cgroups followed",
				  path);
	ws_request(&g->requests, WS_TICK);
	return err;
}

static int children_store(const struct wsu_node *node, char *text)
{
	struct wsu_change change = {};
	int err = parse(text, &change);
	struct cgroup *cgroup;

	if (err)
		return err;
	cgroup = wsu_find_cgroup("children", text);
	if (IS_ERR(cgroup))
		return PTR_ERR(cgroup);
	err = tune_child(node->g, cgroup, text, &change);
	cgroup_put(cgroup);
	return err;
}

const struct wsu_file wsu_children_files[] = {
	{ "children", 0644, .takes_paths = true, .seq_ops = &children_ops,
	  .store = children_store },
	{}
};

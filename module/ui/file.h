/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSU_FILE_H
#define WSU_FILE_H

#include "core/group.h"
#include "text.h"

struct wsu_node;

/**
 * struct wsu_file - one kind of file in a group's directory
 * @name: its name
 * @mode: its permissions
 * @expert: it belongs in debugfs, not in procfs
 * @for_children: each cgroup below the attached one has one too
 * @takes_paths: a write may be as long as a path and a value
 * @locked: @show needs the group's lock; only for a file that root alone can read
 * @pollable: poll() waits for the group's next event
 * @show: print all of it to a seq_file, whose private pointer is the node; 0 or an errno
 * @seq_ops: for a file too long for that
 * @store: act on a write, trimmed of spaces; 0 or a negative errno
 */
struct wsu_file {
	const char *name;
	umode_t mode;
	bool expert, for_children, takes_paths, locked, pollable;
	int (*show)(struct seq_file *m, struct ws_group *g);
	const struct seq_operations *seq_ops;
	int (*store)(const struct wsu_node *node, char *text);
};

/**
 * struct wsu_node - one file of one group
 * @g: the group
 * @id: the cgroup that it tells of; one below the attached one may have gone
 * @file: the kind
 */
struct wsu_node {
	struct ws_group *g;
	u64 id;
	const struct wsu_file *file;
};

/** wsu_node_of() - the node that @m was opened on */
static inline const struct wsu_node *wsu_node_of(struct seq_file *m)
{
	return m->private;
}

/** wsu_counter() - the value of @branch's @counter, as it was reported */
static inline unsigned long wsu_counter(struct ws_branch *branch, enum ws_counter counter)
{
	return atomic_long_read(branch->parent ? &branch->counters[counter] :
				&branch->cg->counters[counter]);
}

/** wsu_lock() - lock @g for root; 0 or -EINTR */
int wsu_lock(struct ws_group *g);

/** wsu_unlock() - undo that */
void wsu_unlock(struct ws_group *g);

/** wsu_seq_unlock() - the stop of @m, whose start either locks or gives an error as its @item */
void wsu_seq_unlock(struct seq_file *m, void *item);

extern const struct proc_ops wsu_proc_ops;
extern const struct file_operations wsu_debug_ops;

/* The files of each kind end with one that has no name. */
extern const struct wsu_file wsu_stat_files[], wsu_process_files[], wsu_children_files[],
	wsu_profile_files[], wsu_page_files[], wsu_cache_files[], wsu_debug_files[];

#endif /* WSU_FILE_H */

// SPDX-License-Identifier: GPL-2.0
/*
 * The directories of attached cgroups, and of those below them.  The observer's
 * calls are made one at a time.
 */
#include <linux/debugfs.h>
#include <linux/slab.h>

#include "directory.h"
#include "tunables.h"

#define MAX_FILES	48
#define MAX_CHILD_FILES	8

/**
 * struct directory - one cgroup's files
 * @proc: in procfs
 * @debug: in debugfs, for an attached one
 * @children: likewise: the directories of those below it, by id
 * @nr: how many files there are
 * @room: and can be
 * @nodes: them
 */
struct directory {
	struct proc_dir_entry *proc;
	struct dentry *debug;
	struct xarray children;
	unsigned int nr, room;
	struct wsu_node nodes[];
};

static struct proc_dir_entry *proc_cgroups, *proc_children;
static struct dentry *debug_top;

static bool add_file(struct directory *dir, struct ws_group *g, u64 id, const struct wsu_file *file)
{
	struct wsu_node *node;

	if (id != g->cg.id && !file->for_children)
		return true;
	if (WARN_ON_ONCE(dir->nr == dir->room))
		return false;
	node = &dir->nodes[dir->nr++];
	*node = (struct wsu_node) { g, id, file };
	if (!file->expert)
		return proc_create_data(file->name, file->mode, dir->proc, &wsu_proc_ops, node);
	/* Nothing that a user needs is in debugfs, so we go on without it. */
	debugfs_create_file(file->name, file->mode, dir->debug, node, &wsu_debug_ops);
	return true;
}

static void directory_remove(struct directory *dir)
{
	proc_remove(dir->proc);
	debugfs_remove(dir->debug);
	kfree(dir);
}

/* The stat file comes last, so whoever finds that finds the rest. */
static struct directory *directory_make(struct ws_group *g, u64 id)
{
	static const struct wsu_file *const kinds[] = {
		wsu_process_files, wsu_children_files, wsu_profile_files, wsu_page_files,
		wsu_cache_files, wsu_debug_files, wsu_stat_files,
	};
	bool made, attached = id == g->cg.id;
	unsigned int room = attached ? MAX_FILES : MAX_CHILD_FILES, i;
	struct directory *dir = kzalloc(struct_size(dir, nodes, room), GFP_KERNEL);
	const struct wsu_file *file;
	char name[24];

	if (!dir)
		return NULL;
	dir->room = room;
	xa_init(&dir->children);
	snprintf(name, sizeof(name), "%llu", id);
	dir->debug = attached ? debugfs_create_dir(name, debug_top) : NULL;
	dir->proc = proc_mkdir(name, attached ? proc_cgroups : proc_children);
	made = dir->proc;

	for (i = 0; made && (file = wsu_tunable_file(i)); i++)
		made = add_file(dir, g, id, file);
	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		for (file = kinds[i]; made && file->name; file++)
			made = add_file(dir, g, id, file);
	if (made)
		return dir;
	directory_remove(dir);
	return NULL;
}

static int group_show(struct ws_group *g)
{
	g->ui = directory_make(g, g->cg.id);
	return g->ui ? 0 : -ENOMEM;
}

/* Removes the directories of the children that have gone, or else of @all. */
static void hide_children(struct ws_group *g, bool all)
{
	struct directory *dir = g->ui, *child;
	unsigned long id;

	xa_for_each(&dir->children, id, child)
		if (all || !ws_tree_find(&g->tree, id))
			directory_remove(xa_erase(&dir->children, id));
}

/* A child for which there is no memory now gets its directory at the next change. */
static void show_children(struct ws_group *g)
{
	struct directory *dir = g->ui, *child;
	struct ws_branch *branch;
	unsigned long id;

	hide_children(g, false);
	xa_for_each(&g->tree.by_id, id, branch) {
		child = id == g->cg.id || xa_load(&dir->children, id) ?
			NULL : directory_make(g, id);
		if (child && xa_insert(&dir->children, id, child, GFP_KERNEL))
			directory_remove(child);
	}
}

static void group_hide(struct ws_group *g)
{
	hide_children(g, true);
	directory_remove(g->ui);
	/* Those who poll its events find that it has gone when they next read. */
	ws_announce(&g->cg);
}

const struct ws_observer wsu_directories = {
	.attached = group_show,
	.regrown = show_children,
	.detaching = group_hide,
};

int __init wsu_directories_init(struct proc_dir_entry *top)
{
	debug_top = debugfs_create_dir("wsclock", NULL);
	proc_cgroups = proc_mkdir("cgroups", top);
	proc_children = proc_mkdir("children", top);
	return proc_cgroups && proc_children ? 0 : -ENOMEM;
}

void wsu_directories_exit(void)
{
	debugfs_remove(debug_top);
}

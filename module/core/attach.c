// SPDX-License-Identifier: GPL-2.0
/*
 * Attaches and detaches cgroups, and finds the one that a call to reclaim is for.
 */
#include <linux/slab.h>

#include "attach.h"
#include "core/reclaim/answer.h"
#include "daemon.h"
#include "doze.h"
#include "mm/hook.h"
#include "mm/reads.h"

#define WS_MAX_GROUPS 256

/* Changed under groups_lock; reclaim reads it under RCU. */
static LIST_HEAD(groups);
static DEFINE_MUTEX(groups_lock);
static const struct ws_observer *observer;

/* The group that contains @memcg, or else the largest below it, with us among its users. */
static struct ws_group *group_get(struct mem_cgroup *memcg)
{
	struct ws_group *g, *best = NULL;

	rcu_read_lock();
	list_for_each_entry_rcu(g, &groups, link) {
		if (wsm_within(memcg, g->cg.memcg)) {
			best = g;
			break;
		}
		if (wsm_within(g->cg.memcg, memcg) &&
		    (!best || wsm_usage(g->cg.memcg) > wsm_usage(best->cg.memcg)))
			best = g;
	}
	if (best && !refcount_inc_not_zero(&best->cg.users))
		best = NULL;
	rcu_read_unlock();
	return best;
}

static unsigned long reclaim(const struct wsc_request *req)
{
	struct ws_group *g = group_get(req->memcg);
	unsigned long freed;

	if (!g)
		return wsc_kernel_reclaim(req);
	freed = ws_answer(&g->reclaimer, req);
	ws_cgroup_put(&g->cg);
	return freed;
}

static void group_free(struct ws_group *g)
{
	ws_tree_destroy(&g->tree);
	synchronize_rcu();
	ws_reclaimer_destroy(&g->reclaimer);
	ws_history_destroy(&g->history);
	ws_cgroup_destroy(&g->cg);
	kvfree(g);
}

/* Takes over the caller's reference on @memcg, which also pins its cgroup. */
static struct ws_group *group_alloc(struct mem_cgroup *memcg, const struct ws_settings *settings)
{
	struct ws_group *g = kvzalloc(sizeof(*g), GFP_KERNEL);

	if (!g) {
		css_put(&memcg->css);
		return NULL;
	}
	ws_cgroup_init(&g->cg, memcg, settings);
	ws_requests_init(&g->requests);
	ws_history_init(&g->history, &g->cg);
	if (ws_tree_init(&g->tree, &g->history, &g->requests, sizeof(struct ws_team))) {
		group_free(g);
		return NULL;
	}
	ws_roll_init(&g->roll, &g->tree);
	ws_reclaimer_init(&g->reclaimer, &g->tree);
	g->jobs = (struct ws_jobs) {
		&g->cg, &g->roll, &g->requests, &ws_team_of(g->tree.top)->control,
	};
	ws_meter_init(&g->meter, &g->cg);
	return g;
}

/*
 * Each step ends one kind of user.  Files go first, since they may wait for the
 * daemon.  Once the group is off the list no reclaim can find it, and those
 * under way wait only on timeouts or on the daemon, which still runs.  Then the
 * daemon is the last user, and stopping it lets every parked thread go.
 */
static void group_detach(struct ws_group *g)
{
	lockdep_assert_held(&groups_lock);

	observer->detaching(g);
	list_del_rcu(&g->link);
	ws_reads_track(&g->tree.top->reads, false);
	ws_cgroup_put(&g->cg);
	wait_for_completion(&g->cg.unused);
	ws_daemon_stop(g);
	group_free(g);
}

static void reap_locked(void)
{
	struct ws_group *g, *next;

	list_for_each_entry_safe(g, next, &groups, link)
		if (!ws_cgroup_alive(&g->cg))
			group_detach(g);
}

/* Removing a file waits for its readers, which may wait for the daemon, so it is left to us. */
static void keep_up(struct work_struct *work)
{
	struct ws_group *g;

	mutex_lock(&groups_lock);
	reap_locked();
	list_for_each_entry(g, &groups, link)
		if (xchg(&g->regrown, false))
			observer->regrown(g);
	mutex_unlock(&groups_lock);
}

static DECLARE_WORK(keeper, keep_up);

static int check_room(struct cgroup *cgroup, const char **why)
{
	unsigned int nr = 0;
	struct ws_group *g;

	list_for_each_entry(g, &groups, link) {
		if (g->cg.cgroup == cgroup)
			*why = "it is already attached";
		else if (cgroup_is_descendant(cgroup, g->cg.cgroup))
			*why = "it overlaps an attached cgroup above it";
		else if (cgroup_is_descendant(g->cg.cgroup, cgroup))
			*why = "it overlaps an attached cgroup below it";
		if (*why)
			return -EBUSY;
		nr++;
	}
	if (nr < WS_MAX_GROUPS)
		return 0;
	*why = "the limit of " __stringify(WS_MAX_GROUPS) " attached cgroups is reached";
	return -ENOSPC;
}

static struct mem_cgroup *memcg_get(struct cgroup *cgroup, const char **why)
{
	struct cgroup_subsys_state *css;

	if (mem_cgroup_disabled() || !cgroup_subsys_on_dfl(memory_cgrp_subsys)) {
		*why = "the memory controller is disabled, or is on cgroup v1";
		return NULL;
	}
	css = cgroup_get_e_css(cgroup, &memory_cgrp_subsys);
	if (css->cgroup == cgroup)
		return mem_cgroup_from_css(css);
	css_put(css);
	*why = "it has no memory controller; write +memory to its parent's cgroup.subtree_control";
	return NULL;
}

static int attach_locked(struct cgroup *cgroup, const struct ws_settings *settings,
			 const char **why)
{
	struct mem_cgroup *memcg;
	struct ws_group *g;
	int err;

	reap_locked();
	err = check_room(cgroup, why);
	if (err)
		return err;
	memcg = memcg_get(cgroup, why);
	if (!memcg)
		return -EOPNOTSUPP;

	*why = "out of memory";
	g = group_alloc(memcg, settings);
	if (!g)
		return -ENOMEM;

	err = wsm_hook_install(reclaim);
	if (err) {
		if (err == -EBUSY)
			*why = "a live patch owns try_to_free_mem_cgroup_pages(), or ftrace is off";
		else if (err != -ENOMEM)
			*why = "ftrace cannot hook try_to_free_mem_cgroup_pages()";
		goto free;
	}
	g->keeper = &keeper;
	err = ws_daemon_start(g);
	if (err)
		goto free;
	err = ws_reads_track(&g->tree.top->reads, true);
	if (err && err != -ENOMEM)
		*why = "ftrace cannot watch folio_mark_accessed()";
	err = err ?: observer->attached(g);
	if (err)
		goto stop;
	list_add_tail_rcu(&g->link, &groups);
	return 0;

stop:
	ws_reads_track(&g->tree.top->reads, false);
	ws_daemon_stop(g);
free:
	group_free(g);
	return err;
}

int ws_attach(struct cgroup *cgroup, const struct ws_settings *settings, const char **why)
{
	int err;

	*why = NULL;
	mutex_lock(&groups_lock);
	err = attach_locked(cgroup, settings, why);
	mutex_unlock(&groups_lock);
	return err;
}

int ws_detach(struct cgroup *cgroup)
{
	struct ws_group *g;
	int err = -ENOENT;

	mutex_lock(&groups_lock);
	list_for_each_entry(g, &groups, link) {
		if (g->cg.cgroup == cgroup) {
			group_detach(g);
			err = 0;
			break;
		}
	}
	mutex_unlock(&groups_lock);
	return err;
}

void ws_groups_init(const struct ws_observer *ui)
{
	observer = ui;
}

void ws_groups_exit(void)
{
	mutex_lock(&groups_lock);
	while (!list_empty(&groups))
		group_detach(list_first_entry(&groups, struct ws_group, link));
	wsm_hook_remove();
	wsm_reads_exit();
	mutex_unlock(&groups_lock);

	/* Only daemons queue it, and they have all stopped. */
	cancel_work_sync(&keeper);
	ws_dozes_exit();
	ws_announcements_flush();
}

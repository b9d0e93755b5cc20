// SPDX-License-Identifier: GPL-2.0
/*
 * The procs file: a row for each process, and its settings.
 */
#include "file.h"
#include "standing.h"

static const char *state_name(const struct wsp_job *job)
{
	if (job->state == WSP_RUNNING)
		return job->active ? "running" : "idle";
	return job->state == WSP_LOADING ? "loading" : "suspended";
}

static int procs_show(struct seq_file *m, struct ws_group *g)
{
	struct ws_job *job;

	seq_puts(m, "pid wss_bytes resident_bytes grant_bytes fault_rate state priority exempt major_faults cpu_ms name\n");
	ws_for_each_job(job, &g->jobs) {
		const struct ws_proc *proc = &job->proc;
		const struct ws_source *src = &proc->source;
		const struct wsp_census *census = &src->past.owner.census;
		struct ws_standing standing = ws_proc_standing(proc);
		pid_t pid = pid_vnr(src->pid);

		if (!pid || !ws_branch_within(src->branch, wsu_node_of(m)->id))
			continue;
		seq_printf(m, "%d %llu %llu %llu %u %s %u %u %llu %llu ", pid,
			   PFN_PHYS(census->wss), PFN_PHYS(census->resident),
			   PFN_PHYS(src->share.grant),
			   job->figures.claim.fault_rate, state_name(&job->figures.job),
			   standing.priority, standing.exempt, src->did.major,
			   src->did.cpu / NSEC_PER_MSEC);
		wsu_put_text(m, proc->name);
		seq_putc(m, '\n');
	}
	return 0;
}

static int tune(const struct wsu_node *node, pid_t pid, const struct wsu_change *change)
{
	struct ws_group *g = node->g;
	struct ws_proc *proc;

	if (wsu_lock(g))
		return -EINTR;
	proc = ws_proc_find(&g->roll, pid);
	if (proc && !ws_branch_within(proc->source.branch, node->id))
		proc = NULL;
	if (proc)
		ws_proc_tune(&g->roll, proc, wsu_changed(proc->chosen, change));
	wsu_unlock(g);
	return proc ? 0 : -ESRCH;
}

static int procs_store(const struct wsu_node *node, char *text)
{
	char *word = strsep(&text, " \t");
	struct wsu_change change = {};
	struct ws_group *g = node->g;
	u32 pid;
	int err;

	if (!text)
		return wsu_refuse(-EINVAL, "procs: write \"PID priority=N\" or \"PID exempt=1\"");
	err = wsu_parse_number("procs: pid", word, 0, INT_MAX, &pid);

	while (!err && (word = strsep(&text, " \t")))
		err = *word ? wsu_change_parse(&change, "procs", word) : 0;
	if (err)
		return err;

	/* It may have started since the last roll call. */
	err = tune(node, pid, &change);
	if (err == -ESRCH && ws_request_sweep(&g->requests, false, MAX_SCHEDULE_TIMEOUT))
		err = tune(node, pid, &change);
	if (err == -ESRCH)
		return wsu_refuse(err, "procs: there is no process %u in the cgroup", pid);
	ws_request(&g->requests, WS_TICK);
	return err;
}

const struct wsu_file wsu_process_files[] = {
	{ "procs", 0600, .for_children = true, .locked = true,
	  .show = procs_show, .store = procs_store },
	{}
};

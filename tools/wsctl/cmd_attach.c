// SPDX-License-Identifier: GPL-2.0
/* wsctl attach, detach and set. */
#include "cli.h"
#include "names.h"
#include "settings.h"
#include "survey.h"

static struct {
	struct json_object *settings;
	uint64_t pid;
	bool all;
} opt;

static int add_pairs(struct json_object *list, char **pairs, settings_add_fn *add_to)
{
	for (; *pairs; pairs++)
		if (settings_add_pair(list, *pairs, add_to))
			return -1;
	return 0;
}

static int attach(char **operands)
{
	struct cgroup cg;

	if (add_pairs(opt.settings, operands + 1, settings_add) || module_check() ||
	    name_find(operands[0], &cg))
		return -1;
	settings_default(opt.settings);
	return module_manage(&cg, opt.settings, NULL);
}

const struct command cmd_attach = {
	.name = "attach",
	.summary = "put a cgroup under wsclock",
	.operands = "CGROUP [KEY=VALUE...]",
	.about =
	"Attach a cgroup and all below it, and give it the settings of `wsctl set`.\n"
	"One that is attached already keeps its history.\n",
	.examples =
	"  wsctl attach redis-server.service\n"
	"  wsctl attach --policy kernel /app\n"
	"  wsctl attach --load-control batch.slice max_suspend=2s\n",
	.settings = &opt.settings,
	.min = 1,
	.max = ANY_NUMBER,
	.run = attach,
};

static int detach(char **operands)
{
	struct json_object *all __autoput = NULL;
	struct json_object *item;
	struct cgroup cg;

	if (opt.all == !!*operands)
		return error_set("give either a CGROUP or --all");
	all = *operands ? data_array() : survey(operands);
	if (!all)
		return -1;
	for (; *operands; operands++) {
		if (module_check() || name_find(*operands, &cg) || module_check_attached(&cg))
			return -1;
		data_set_text(data_append(all), "path", cg.path);
	}
	for_each_item(item, all) {
		/* One that has been removed since has detached itself. */
		if (!cgroup_at(data_text(item, "path"), &cg) && module_attached(&cg) &&
		    module_detach(&cg))
			return -1;
	}
	return 0;
}

const struct command cmd_detach = {
	.name = "detach",
	.summary = "give a cgroup back to the kernel",
	.operands = "[CGROUP...]",
	.about =
	"Give cgroups back to the kernel.  Suspended processes run again at once,\n"
	"and the history is dropped.\n",
	.examples =
	"  wsctl detach redis-server.service\n"
	"  wsctl detach --all\n",
	.flags = (const struct flag[]){
		{ "all", 'a', NULL, FLAG_ON, &opt.all, "every attached cgroup" },
		{}
	},
	.max = ANY_NUMBER,
	.run = detach,
};

static int set_process(pid_t pid, char **pairs)
{
	struct json_object *list __autoput = data_object();
	char *subject __autofree = strf("%d", pid);
	char *line __autofree = NULL;
	struct cgroup cg;

	if (add_pairs(list, pairs, settings_add_standing) || module_check() ||
	    cgroup_of_pid(pid, &cg))
		return -1;
	if (!module_cover(&cg))
		return error_set("process %d is in %s, which is not attached; see `wsctl attach --help`",
				 pid, cg.path);
	line = module_standing_text(subject, list);
	return module_write(&cg, "procs", line);
}

static int set(char **operands)
{
	struct json_object *list __autoput = data_object();
	bool standing = operands[1] && settings_is_standing(operands[1]);
	struct cgroup cg;

	if (opt.pid)
		return set_process(opt.pid, operands);
	if (!operands[1])
		return error_set("give a CGROUP and then KEY=VALUE, as in /app trim=on");
	if (add_pairs(list, operands + 1, standing ? settings_add_standing : settings_add) ||
	    module_check() || name_find(operands[0], &cg))
		return -1;
	if (standing)
		return module_set_child(&cg, list);
	return module_check_attached(&cg) ?: module_manage(&cg, list, NULL);
}

const struct command cmd_set = {
	.name = "set",
	.summary = "change the settings of a cgroup or a process",
	.operands = "CGROUP KEY=VALUE...",
	.about =
	"Change an attached cgroup's settings: all of those given, or none.\n"
	"\n"
	"  policy=NAME          which page goes: adaptive, wsclock, kernel, ...\n"
	"  allocation=NAME      whose page goes: pff, global, equal, ...\n"
	"  tau=TIME             the working-set window, in the owner's CPU time\n"
	"  idle=TIME            real time after which an unused page is old anyway\n"
	"  scan=TIME            the sampling period\n"
	"  cpu_budget=PERCENT   the share of one CPU that sampling may cost\n"
	"  pff_low=N            major faults a CPU second: below, frames are given up\n"
	"  pff_high=N           above, frames are gained\n"
	"  load_control=on|off  may processes be suspended?\n"
	"  max_suspend=TIME     the longest single suspension\n"
	"  prepage=on|off       fetch a working set in batches on resuming\n"
	"  turn_mb_per_s=N      MiB a second that turns may swap; 0 for any\n"
	"  end_stuck=TIME       kill a cgroup that has been stuck this long; 0s never\n"
	"  trim=on|off          evict what is outside the working sets\n"
	"  trim_stall=PERCENT   trimming backs off above this share of time stalled\n"
	"\n"
	"A cgroup below an attached one has these instead, for all that is in it, and\n"
	"so has a process, with --pid and no CGROUP.  Either may be \"inherit\".\n"
	"\n"
	"  priority=N           1 to 1000, default 100: more frames and longer turns\n"
	"  exempt=on|off        never suspend it\n",
	.examples =
	"  wsctl set /app policy=wsclock tau=2s trim=on\n"
	"  wsctl set my-container priority=400\n"
	"  wsctl set --pid 4242 priority=400 exempt=on\n",
	.flags = (const struct flag[]){
		{ "pid", 0, "PID", FLAG_COUNT, &opt.pid, "change one process" },
		{}
	},
	.min = 1,
	.max = ANY_NUMBER,
	.run = set,
};

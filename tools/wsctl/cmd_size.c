// SPDX-License-Identifier: GPL-2.0
/*
 * wsctl size: the smallest limit for an acceptable slowdown.
 *
 * At each size of the miss curve,
 *
 *	slowdown = faults a second * time for a fault / CPU time a second
 *
 * which is what the module's slowdown_pct would then measure.  The curve
 * covers mapped pages, and the limit must also hold the kernel's memory.
 */
#include <inttypes.h>

#include "cli.h"
#include "table.h"
#include "units.h"
#include "watch.h"

#define MIB			(1ULL << 20)
/* Until a fault has been timed: one read from a solid-state disk. */
#define ASSUMED_FAULT_US	100
/* Against no CPU time at all, a single fault would be an endless slowdown. */
#define MIN_CPU_SHARE		0.01
/* An attached cgroup has its curve already, and only its CPU use is timed. */
#define ATTACHED_MS		1000
#define BORROWED_MS		10000

static struct {
	uint64_t slowdown_ppm, fault_us, duration_ms;
	bool curve, json;
} opt = { .slowdown_ppm = 50000 };

static int measure_cpu(const struct watch *watch, struct json_object *result)
{
	uint64_t ms = watch->borrowed ? BORROWED_MS : ATTACHED_MS;
	uint64_t before = cgroup_counter(&watch->cg, "cpu.stat", "usage_usec");
	uint64_t start = now_ms(), after;

	ms = opt.duration_ms ?: ms;
	if (watch->borrowed)
		note("%s is not attached; observing it for %s", watch->cg.path,
		     time_label(ms).text);
	if (sleep_until(start + ms))
		return -1;
	after = cgroup_counter(&watch->cg, "cpu.stat", "usage_usec");
	data_set_real(result, "cpus",
		      MAX((after - before) / 1e3 / (now_ms() - start),
			  MIN_CPU_SHARE));
	return 0;
}

static uint64_t kernel_bytes(const struct cgroup *cg)
{
	uint64_t all = cgroup_counter(cg, "memory.stat", "kernel");

	return all - MIN(all, cgroup_counter(cg, "memory.stat",
					     "slab_reclaimable"));
}

static int gather(const struct watch *watch, struct json_object *result)
{
	struct json_object *stat __autoput = NULL;
	uint64_t measured_us;

	data_set_text(result, "path", watch->cg.path);
	if (measure_cpu(watch, result))
		return -1;
	stat = module_stat(&watch->cg);
	data_set(result, "curve", module_rows(&watch->cg, "miss_curve"));
	if (!stat || !data_get(result, "curve"))
		return -1;
	if (!data_number(stat, "processes") ||
	    !data_item(data_get(result, "curve"), 0))
		return fail("%s has no miss curve yet; try again while it is doing its usual work",
			    watch->cg.path);

	measured_us = data_number(stat, "fault_service_us");
	data_set_number(result, "fault_time_us",
			opt.fault_us ?: measured_us ?: ASSUMED_FAULT_US);
	data_set_text(result, "fault_time_source", opt.fault_us ? "given" :
		      measured_us ? "measured" : "assumed");
	data_set_number(result, "wss_bytes", data_number(stat, "wss_bytes"));
	data_set_number(result, "resident_bytes",
			data_number(stat, "resident_bytes"));
	data_set_number(result, "kernel_bytes", kernel_bytes(&watch->cg));
	return 0;
}

/* A loop makes the curve a cliff, so nothing is assumed between two points. */
static int choose(struct json_object *result)
{
	double cpus = json_object_get_double(data_get(result, "cpus"));
	uint64_t overhead = data_number(result, "kernel_bytes");
	struct json_object *point, *best = NULL;
	uint64_t limit = 0;

	for_each_item(point, data_get(result, "curve")) {
		double ppm = json_object_get_double(data_get(point, "faults_per_s")) *
			     data_number(result, "fault_time_us") / cpus;

		limit = data_number(point, "size_bytes") + overhead;
		limit = MAX((limit + MIB - 1) / MIB, 1) * MIB;
		data_set_number(point, "limit_bytes", limit);
		data_set_real(point, "slowdown_pct", ppm / 1e4);
		if (ppm > opt.slowdown_ppm)
			best = NULL;
		else if (!best)
			best = point;
	}
	if (!best)
		return fail("even %s, the end of the miss curve, is too slow; allow more with --slowdown",
			    size_label(limit).text);
	data_set_real(result, "target_pct", opt.slowdown_ppm / 1e4);
	data_set_number(result, "limit_bytes", data_number(best, "limit_bytes"));
	data_set(result, "slowdown_pct",
		 json_object_get(data_get(best, "slowdown_pct")));
	return 0;
}

static void print_result(struct json_object *result)
{
	static const struct column columns[] = {
		{ "LIMIT", "limit_bytes", CELL_SIZE, 7 },
		{ "FAULTS/S", "faults_per_s", CELL_PLAIN, 9 },
		{ "SLOWDOWN", "slowdown_pct", CELL_PERCENT, 9 },
		{}
	};

	printf("Smallest limit for at most %g%% slowdown: %" PRIu64 "M\n",
	       opt.slowdown_ppm / 1e4,
	       data_number(result, "limit_bytes") >> 20);
	printf("  predicted slowdown  %.1f%%\n",
	       json_object_get_double(data_get(result, "slowdown_pct")));
	printf("  working set         %s\n",
	       size_label(data_number(result, "wss_bytes")).text);
	printf("  resident now        %s\n",
	       size_label(data_number(result, "resident_bytes")).text);
	printf("  kernel memory       %s\n",
	       size_label(data_number(result, "kernel_bytes")).text);
	printf("  time for a fault    %sus (%s)\n",
	       data_text(result, "fault_time_us"),
	       data_text(result, "fault_time_source"));
	if (opt.curve) {
		putchar('\n');
		table_print(stdout, columns, data_get(result, "curve"));
	}
}

static int size(char **operands)
{
	struct json_object *result __autoput = data_object();
	struct watch watch;
	int ret;

	if (watch_named(&watch, operands[0]))
		return -1;
	ret = gather(&watch, result);
	watch_end(&watch);
	if (ret || choose(result))
		return -1;
	if (opt.json)
		data_print(stdout, result);
	else
		print_result(result);
	return 0;
}

const struct command cmd_size = {
	.name = "size",
	.summary = "find the smallest memory limit that a cgroup can live with",
	.operands = "CGROUP",
	.about =
	"Find the smallest limit at which the cgroup's recent work would lose no more\n"
	"than a given share of its CPU time to faults.  Page cache that is used only\n"
	"through read() and write() is not counted.\n",
	.examples =
	"  wsctl size redis-server.service\n"
	"  wsctl size --slowdown 1% --fault-time 8ms --curve /app\n",
	.flags = (const struct flag[]){
		{ "slowdown", 's', "PERCENT", FLAG_PERCENT, &opt.slowdown_ppm,
		  "the most that is acceptable (default 5%)" },
		{ "fault-time", 'f', "TIME", FLAG_MICROS, &opt.fault_us,
		  "cost of a fault (default: measured, or 100us)" },
		{ "duration", 'd', "TIME", FLAG_SPAN, &opt.duration_ms,
		  "how long to watch (default 10s; 1s if attached)" },
		{ "curve", 'c', NULL, FLAG_ON, &opt.curve, "show every size" },
		JSON_FLAG(&opt.json),
		{}
	},
	.min = 1,
	.max = 1,
	.run = size,
};

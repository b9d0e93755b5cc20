// SPDX-License-Identifier: GPL-2.0
/* The few figures of a cgroup that matter, in words. */
#include <string.h>
#include <unistd.h>

#include "../lib/units.h"
#include "summary.h"

#define RAISE "Raise its limit (`wsctl size` says how far)"
#define TURNS ", or set load_control=on"

/* Only root sees the processes; for others their number must do. */
static bool turns_could_help(struct json_object *item)
{
	if (data_number(item, "settings.load_control"))
		return false;
	return data_get(item, "procs") ? module_has_rivals(data_get(item, "procs")) :
					 data_number(item, "stat.processes") > 1;
}

const char *summary_remedy(struct json_object *item)
{
	bool turns = data_number(item, "stat.thrashing") && turns_could_help(item);
	struct cgroup cg;

	if (!has_word("thrashing stalled stuck", data_text(item, "state")))
		return NULL;
	if (!cgroup_at(data_text(item, "path"), &cg) && !cgroup_can_swap(&cg))
		return turns ? RAISE ", give it swap" TURNS "." : RAISE ", or give it swap.";
	return turns ? RAISE TURNS "." : RAISE ".";
}

static struct label size_at(struct json_object *item, const char *path)
{
	return size_label(data_number(item, path));
}

static struct label pages_at(struct json_object *item, const char *path)
{
	return size_label(data_number(item, path) * getpagesize());
}

static void print_memory(struct json_object *item)
{
	puts("\nMemory");
	if (data_get(item, "current_bytes"))
		printf("  charged    %s, and %s in swap\n", size_at(item, "current_bytes").text,
		       size_at(item, "swap_bytes").text);
	printf("  mapped     %s in use, %s resident\n", size_at(item, "stat.wss_bytes").text,
	       size_at(item, "stat.resident_bytes").text);
	if (data_number(item, "settings.track_cache"))
		printf("  cache      %s in use\n", size_at(item, "stat.cache_wss_bytes").text);
	else
		puts("  cache      not tracked");
}

static void print_pressure(struct json_object *item)
{
	puts("\nPressure");
	printf("  needs      %s of the %s that it can have\n",
	       size_at(item, "stat.demand_bytes").text, size_at(item, "stat.available_bytes").text);
	printf("  slowdown   %s%%\n", data_text(item, "stat.slowdown_pct"));
	printf("  thrashed   for %s, with %s suspensions; load control is %s\n",
	       time_label(data_number(item, "stat.thrash_ms")).text,
	       data_text(item, "stat.suspensions"),
	       data_number(item, "settings.load_control") ? "on" : "off");
}

static void print_eviction(struct json_object *item)
{
	puts("\nEvicted");
	printf("  by wsclock %s, of which %s was mapped again; trimming is %s\n",
	       pages_at(item, "stat.evicted_pages").text, pages_at(item, "stat.refaults").text,
	       data_number(item, "settings.trim") ? "on" : "off");
	printf("  by Linux   %s\n", pages_at(item, "stat.delegated_pages").text);
}

void summary_print(struct json_object *item)
{
	const char *remedy = summary_remedy(item);

	if (remedy)
		printf("\nIt is %s. %s\n", data_text(item, "state"), remedy);
	print_memory(item);
	print_pressure(item);
	if (!data_get(item, "part_of"))
		print_eviction(item);
}

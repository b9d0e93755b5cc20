// SPDX-License-Identifier: GPL-2.0
/* The working set of a whole cgroup, by kind of memory. */
#include "../lib/table.h"
#include "../lib/units.h"
#include "breakdown.h"

/* The module rounds ages down by up to a fifth, and an idle process's more coarsely. */
#define SETTLED_MS(window_ms) ((window_ms) + (window_ms) / 4 + 100)

static uint64_t round_window(struct json_object *ages, uint64_t ms)
{
	struct json_object *row;

	for_each_item(row, ages)
		if (data_number(row, "min_age_ms") >= ms)
			return data_number(row, "min_age_ms");
	return 0;
}

static uint64_t younger(struct json_object *ages, const char *column, uint64_t ms)
{
	struct json_object *row;
	uint64_t bytes = 0;

	for_each_item(row, ages)
		if (data_number(row, "min_age_ms") < ms)
			bytes += data_number(row, column);
	return bytes;
}

static struct json_object *add_kind(struct json_object *result, const char *kind, uint64_t charged)
{
	struct json_object *item = data_append(data_get(result, "kinds"));

	data_set_text(item, "kind", kind);
	data_set(item, "wss_bytes", NULL);
	data_set_number(item, "charged_bytes", charged);
	return item;
}

static void add_use(struct json_object *result, struct json_object *kind, uint64_t bytes)
{
	data_set_number(kind, "wss_bytes", bytes);
	data_set_number(result, "wss_bytes", data_number(result, "wss_bytes") + bytes);
}

/* The kernel's file_mapped takes in shared memory, and the module's file_bytes does not. */
static void add_kinds(struct json_object *result, struct json_object *memory,
		      struct json_object *ages, uint64_t ms, bool cache_tracked)
{
	uint64_t shared = data_number(memory, "shmem");
	uint64_t files = wsp_less(data_number(memory, "file"), shared);
	uint64_t mapped = MIN(MIN(files, data_number(memory, "file_mapped")),
			      younger(ages, "file_bytes", UINT64_MAX));
	struct json_object *cache;

	data_set(result, "kinds", data_array());
	add_use(result, add_kind(result, "heap", data_number(memory, "anon")),
		younger(ages, "anon_bytes", ms));
	add_use(result, add_kind(result, "mapped files", mapped), younger(ages, "file_bytes", ms));
	cache = add_kind(result, "cache", files - mapped);
	if (cache_tracked)
		add_use(result, cache, younger(ages, "cache_bytes", ms));
	add_kind(result, "shared", shared);
	add_kind(result, "kernel", data_number(memory, "kernel") + data_number(memory, "sock"));
}

struct json_object *breakdown_measure(const struct watch *watch, uint64_t start, uint64_t window_ms)
{
	const struct cgroup *cg = &watch->cg;
	struct json_object *settings __autoput = module_settings(cg);
	struct json_object *rows __autoput = module_rows(cg, "idle_ages");
	struct json_object *memory __autoput = NULL;
	struct json_object *ages __autoput = NULL;
	uint64_t ms = round_window(rows, window_ms);
	struct json_object *result;

	if (rows && !ms)
		error_set("--window: %s is longer than the module tells ages apart",
			  time_label(window_ms).text);
	if (!ms || watch_sweep(watch, start + SETTLED_MS(ms)))
		return NULL;
	ages = module_rows(cg, "idle_ages");
	memory = ages ? data_from_pairs(cgroup_read(cg, "memory.stat")) : NULL;
	if (!memory)
		return NULL;

	result = data_object();
	data_set_text(result, "path", cg->path);
	data_set_number(result, "window_ms", ms);
	add_kinds(result, memory, ages, ms, data_number(settings, "track_cache"));
	data_set(result, "current_bytes", cgroup_number(cg, "memory.current"));
	data_set(result, "dashboard_bytes", NULL);
	if (data_get(result, "current_bytes"))
		data_set_number(result, "dashboard_bytes",
				wsp_less(data_number(result, "current_bytes"),
					 data_number(memory, "inactive_file")));
	return result;
}

void breakdown_print(struct json_object *result)
{
	static const struct column columns[] = {
		{ "KIND", "kind", CELL_PLAIN, -12 },
		{ "WSS", "wss_bytes", CELL_SIZE, 7 },
		{ "CHARGED", "charged_bytes", CELL_SIZE, 8 },
		{}
	};
	char *path __autofree = text_display(data_text(result, "path"));
	struct json_object *total __autoput = data_object();
	struct json_object *kinds = data_get(result, "kinds");

	data_set_text(total, "kind", "all");
	data_set_number(total, "wss_bytes", data_number(result, "wss_bytes"));
	data_set(total, "charged_bytes", json_object_get(data_get(result, "current_bytes")));
	printf("%s, in the last %s:\n", path, time_label(data_number(result, "window_ms")).text);
	table_print(stdout, columns, kinds);
	table_row(stdout, columns, total);
	if (data_get(result, "dashboard_bytes"))
		printf("Dashboards call %s the working set: all that is charged but inactive_file.\n",
		       size_label(data_number(result, "dashboard_bytes")).text);
	puts("Shared memory in use counts as heap where it is mapped, and as cache where it is read.");
}

// SPDX-License-Identifier: GPL-2.0
/* wsctl doctor: what stands in wsclock's way, and how to remove it. */
#include <glob.h>
#include <string.h>

#include "../lib/text.h"
#include "../lib/units.h"
#include "cli.h"
#include "summary.h"
#include "survey.h"

#define SUPPORTED_SERIES "6.1 6.12 7.3"
#define DKMS_KEY "/var/lib/dkms/mok.pub"
#define ENROL "`mokutil --import " DKMS_KEY "`, then reboot."
#define RAISE_SWAP_MAX "Raise that memory.swap.max, or its unit's MemorySwapMax=."

static struct {
	bool json;
} opt;

/* Each check ends by calling this; @finding is freed. */
static void find(struct json_object *all, const char *check, const char *status,
		 char *finding, const char *remedy)
{
	struct json_object *item = data_append(all);

	data_set_text(item, "check", check);
	data_set_text(item, "status", status);
	data_set_text(item, "finding", finding);
	if (remedy)
		data_set_text(item, "remedy", remedy);
	else
		data_set(item, "remedy", NULL);
	free(finding);
}

#define ok(all, check, ...) find(all, check, "ok", strf(__VA_ARGS__), NULL)
#define warn(all, check, remedy, ...) \
	find(all, check, "warning", strf(__VA_ARGS__), remedy)
#define problem(all, check, remedy, ...) \
	find(all, check, "problem", strf(__VA_ARGS__), remedy)

static void check_kernel(struct json_object *all, const char *release, bool loaded)
{
	unsigned int major = 0, minor = 0;
	char series[32] = "unknown";

	if (sscanf(release, "%u.%u", &major, &minor) == 2)
		snprintf(series, sizeof(series), "%u.%u", major, minor);
	if (has_word(SUPPORTED_SERIES, series))
		ok(all, "kernel", "%s", release);
	else
		find(all, "kernel", loaded ? "warning" : "problem",
		     strf("%s is not a supported series", release),
		     "Boot Debian's 6.1, 6.12 or 7.3 for x86-64 or arm64.");
}

static void check_cgroups(struct json_object *all)
{
	if (!cgroup_check_v2())
		ok(all, "cgroups", "v2, with the memory controller");
	else if (sys_exists(CGROUP_MOUNT "/cgroup.controllers"))
		problem(all, "cgroups",
			"Boot with cgroup_enable=memory cgroup_no_v1=memory.",
			"v2 has no memory controller");
	else
		problem(all, "cgroups",
			"Boot with systemd.unified_cgroup_hierarchy=1.",
			"v2 is not mounted at " CGROUP_MOUNT);
}

static uint64_t meminfo_bytes(const char *key)
{
	struct json_object *info __autoput = NULL;

	info = data_from_pairs(sys_read("/proc/meminfo"));
	return data_number(info, key) << 10;
}

static void check_swap(struct json_object *all)
{
	char *swappiness __autofree = sys_read("/proc/sys/vm/swappiness");
	uint64_t total = meminfo_bytes("SwapTotal:");
	uint64_t left = meminfo_bytes("SwapFree:");

	if (!total)
		warn(all, "swap", "Add a swap file (mkswap, swapon) or zram.",
		     "none, so only file pages can be evicted");
	else if (left < total / 20)
		warn(all, "swap", "Add more swap.", "nearly full: %s of %s is free",
		     size_label(left).text, size_label(total).text);
	else if (swappiness && !strcmp(swappiness, "0"))
		warn(all, "swap", "Run `sysctl vm.swappiness=60`.",
		     "vm.swappiness is 0, so cgroups do not swap");
	else
		ok(all, "swap", "%s of %s is free", size_label(left).text,
		   size_label(total).text);
}

/* @others: cgroups that may not swap and have nothing to do with @attached. */
struct swap_search {
	struct json_object *all, *attached, *others;
};

static bool overlaps(const struct cgroup *cg, struct json_object *attached)
{
	struct json_object *item;
	struct cgroup other;

	for_each_item(item, attached) {
		snprintf(other.path, sizeof(other.path), "%s", data_text(item, "path"));
		if (cgroup_contains(cg, &other) || cgroup_contains(&other, cg))
			return true;
	}
	return false;
}

static bool check_swap_limit(const struct cgroup *cg, void *arg)
{
	struct json_object *limit __autoput = cgroup_number(cg, "memory.swap.max");
	struct json_object *used __autoput = NULL;
	uint64_t max = json_object_get_uint64(limit);
	struct swap_search *search = arg;

	if (!limit)
		return true;
	used = cgroup_number(cg, "memory.swap.current");
	if (json_object_get_uint64(used) < max - max / 20)
		return true;

	if (!overlaps(cg, search->attached))
		data_set_text(data_append(search->others), "path", cg->path);
	else if (max)
		warn(search->all, "swap", RAISE_SWAP_MAX,
		     "%s has nearly used up its memory.swap.max of %s", cg->path,
		     size_label(max).text);
	else
		warn(search->all, "swap", RAISE_SWAP_MAX,
		     "memory.swap.max is 0 in %s, so only file pages can be evicted there",
		     cg->path);
	return false;
}

/* A machine may have hundreds that are not attached, so those share a line. */
static void check_swap_limits(struct json_object *all, struct json_object *attached)
{
	char *more __autofree = NULL;
	struct json_object *others __autoput = data_array();
	struct swap_search search = { all, attached, others };
	struct cgroup top;

	if (cgroup_at("/", &top))
		return;
	cgroup_walk(&top, check_swap_limit, &search);
	if (data_item(others, 1))
		more = strf(" and %zu more", json_object_array_length(others) - 1);
	if (data_item(others, 0))
		warn(all, "swap", RAISE_SWAP_MAX,
		     "memory.swap.max leaves no swap to %s%s (not attached)",
		     data_text(data_item(others, 0), "path"), more ?: "");
}

static void check_pressure(struct json_object *all)
{
	char *text __autofree = sys_read("/proc/pressure/memory");

	if (text)
		ok(all, "pressure", "stalls are accounted");
	else
		warn(all, "pressure", "Boot with psi=1.",
		     "stalls are not accounted; load control and trim rely on that");
}

static void check_lockdown(struct json_object *all, bool loaded)
{
	char *modes __autofree = sys_read("/sys/kernel/security/lockdown");
	char *enforce __autofree = NULL;

	enforce = sys_read("/sys/module/module/parameters/sig_enforce");
	if (modes && strstr(modes, "[confidentiality]"))
		find(all, "lockdown", loaded ? "warning" : "problem",
		     strf("confidentiality, which forbids kprobes and tracing"),
		     "Boot with lockdown=integrity.");
	else if (!(modes && strstr(modes, "[integrity]")) &&
		 !(enforce && *enforce == 'Y'))
		ok(all, "lockdown", "off");
	else if (loaded)
		ok(all, "lockdown", "on; wsctl needs nothing that it forbids");
	else
		warn(all, "lockdown",
		     sys_exists(DKMS_KEY) ? "Enrol the signing key: " ENROL :
		     "Install wsclock-dkms, which signs the module, and enrol its key: " ENROL,
		     "on, so only a signed module loads");
}

static bool is_installed(const char *release)
{
	char *pattern __autofree = NULL;
	glob_t found;
	int ret;

	pattern = strf("%s/lib/modules/%s/{*,*/*}/wsclock.ko*", sys_root(),
		       release);
	ret = glob(pattern, GLOB_BRACE, NULL, &found);
	globfree(&found);
	return !ret;
}

static void check_module(struct json_object *all, const char *release,
			 struct json_object *cgroups)
{
	if (cgroups)
		ok(all, "module", "loaded; attached cgroups: %zu",
		   json_object_array_length(cgroups));
	else if (is_installed(release))
		problem(all, "module",
			"Run `modprobe wsclock`; if it fails, `dmesg` says why.",
			"installed, but not loaded");
	else
		problem(all, "module",
			"Install wsclock-dkms and this kernel's headers, then run `modprobe wsclock`.",
			"not loaded, and not installed for this kernel");
}

static void check_attached(struct json_object *all, struct json_object *item)
{
	char *pressure __autofree = NULL;
	const char *path = data_text(item, "path"), *remedy = summary_remedy(item);

	pressure = sys_read(CGROUP_MOUNT "%s/cgroup.pressure", path);
	if (pressure && !strcmp(pressure, "0"))
		warn(all, "cgroup", "Write 1 to its cgroup.pressure.",
		     "%s does not account stalls; load control and trim rely on that",
		     path);
	if (data_number(item, "stat.degraded"))
		warn(all, "cgroup",
		     "Load the module with a larger max_history_mb, or attach smaller cgroups.",
		     "%s is too large to track, so the kernel reclaims", path);
	if (remedy)
		warn(all, "cgroup", remedy, "%s is %s", path, data_text(item, "state"));
	if (data_number(item, "stat.delegated_no_swap"))
		warn(all, "cgroup", "Add swap, or raise its memory.swap.max.",
		     "%s has needed swap and had none", path);
}

static void print_finding(struct json_object *item)
{
	char *finding __autofree = text_display(data_text(item, "finding"));

	printf("%-8s %-9s %s\n", data_text(item, "status"),
	       data_text(item, "check"), finding);
	if (data_get(item, "remedy"))
		printf("%19s%s\n", "", data_text(item, "remedy"));
}

static int doctor(char **operands)
{
	char *release __autofree = sys_read("/proc/sys/kernel/osrelease");
	struct json_object *cgroups __autoput = NULL;
	struct json_object *all __autoput = data_array();
	struct json_object *item;
	int status = EXIT_SUCCESS;

	if (!release)
		return -1;
	cgroups = survey(operands);
	check_kernel(all, release, cgroups);
	check_cgroups(all);
	check_swap(all);
	check_swap_limits(all, cgroups);
	check_pressure(all);
	check_lockdown(all, cgroups);
	check_module(all, release, cgroups);
	for_each_item(item, cgroups)
		check_attached(all, item);

	for_each_item(item, all) {
		if (!opt.json)
			print_finding(item);
		if (!strcmp(data_text(item, "status"), "problem"))
			status = EXIT_FAILURE;
	}
	if (opt.json)
		data_print(stdout, all);
	return status;
}

const struct command cmd_doctor = {
	.name = "doctor",
	.summary = "check this machine, and say how to mend what is wrong",
	.operands = "",
	.about =
	"Check the kernel, cgroups, swap, lockdown, the module and the attached\n"
	"cgroups.  Nothing is changed.  The exit status is 1 if wsclock cannot work.\n",
	.examples =
	"  wsctl doctor\n"
	"  wsctl doctor --json | jq '.[] | select(.status != \"ok\")'\n",
	.flags = (const struct flag[]){ JSON_FLAG(&opt.json), {} },
	.run = doctor,
};

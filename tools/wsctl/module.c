// SPDX-License-Identifier: GPL-2.0
/* The module's files in /proc/wsclock. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "../lib/text.h"
#include "../lib/units.h"
#include "module.h"
#include "names.h"
#include "settings.h"
#include "stop.h"

#define CGROUP_FILE MODULE_DIR "/cgroups/%lu/%s"
#define CHILD_FILE MODULE_DIR "/children/%lu/%s"
/* The module looks for new cgroups at least twice a second. */
#define CHILD_WAIT_MS 10000
#define CHILD_POLL_US 10000

/* Load control never suspends a process that needs less. */
#define MIN_RIVAL_BYTES (1 << 20)
#define STALE_MS 5000

int module_check(void)
{
	if (sys_exists(MODULE_DIR "/cgroups"))
		return 0;
	return error_set("the wsclock module is not loaded; run `modprobe wsclock`, or `wsctl doctor` if that fails");
}

uint64_t module_instance(void)
{
	return sys_inode("/sys/module/wsclock");
}

bool module_attached(const struct cgroup *cg)
{
	return sys_exists(CGROUP_FILE, cg->id, "stat");
}

bool module_follows(const struct cgroup *cg)
{
	return module_attached(cg) || sys_exists(CHILD_FILE, cg->id, "stat");
}

bool module_cover(struct cgroup *cg)
{
	struct cgroup at = *cg;

	while (!module_attached(&at))
		if (!cgroup_up(&at))
			return false;
	*cg = at;
	return true;
}

static int fail_unattached(const struct cgroup *cg)
{
	return error_set("%s is not attached; `wsctl attach` attaches it, and `wsctl status` lists what is",
			 cg->path);
}

int module_check_attached(const struct cgroup *cg)
{
	struct cgroup attached = *cg;

	if (!module_cover(&attached))
		return fail_unattached(cg);
	if (attached.id != cg->id)
		return error_set("%s is attached as a part of %s; name that instead", cg->path,
				 attached.path);
	return 0;
}

int module_check_child(const struct cgroup *cg)
{
	struct cgroup attached = *cg;

	if (!module_cover(&attached) || attached.id == cg->id)
		return error_set("%s is not below an attached cgroup, and only there has a cgroup a priority or an exemption",
				 cg->path);
	return 0;
}

int module_await(const struct cgroup *cg)
{
	uint64_t deadline = now_ms() + CHILD_WAIT_MS;
	struct cgroup attached = *cg;

	if (!module_cover(&attached))
		return fail_unattached(cg);
	while (!module_follows(cg)) {
		/* Reading this also wakes an attachment that is idle. */
		struct json_object *stat __autoput = module_stat(&attached);

		if (!stat)
			return -1;
		if (!data_get(stat, "children"))
			return error_set("%s is a part of %s, and this module has no figures for parts; load a newer one",
					 cg->path, attached.path);
		if (now_ms() > deadline)
			return error_set("%s has no figures of its own; %s cgroups below %s are past the module's limits",
					 cg->path, data_text(stat, "untracked_children"),
					 attached.path);
		usleep(CHILD_POLL_US);
	}
	return 0;
}

int module_find(const char *name, struct cgroup *cg)
{
	return module_check() ?: name_find(name, cg) ?: module_await(cg);
}

/* After a failed write: has the module's words replace those of errno. */
static int fail_refused(const char *what)
{
	char *reason __autofree = NULL;
	char *ours __autofree = failure_copy();
	int error = errno;

	if (error != EACCES && error != EPERM)
		reason = sys_read(MODULE_DIR "/last_error");
	errno = error;
	return error_set("%s: %s", what,
			 reason && *reason ? text_unescape(reason) : ours);
}

/* The full path, lest a cgroup's own be taken for the mount point. */
static int write_path(const struct cgroup *cg, const char *file)
{
	char *path __autofree = strf(CGROUP_MOUNT "%s", cg->path);
	char *what __autofree = strf("cannot %s %s", file, cg->path);

	return sys_write(path, MODULE_DIR "/%s", file) ? fail_refused(what) : 0;
}

int module_attach(const struct cgroup *cg)
{
	if (!write_path(cg, "attach"))
		return 0;
	if (errno == EBUSY)
		return error_set("%s; `wsctl status` lists what is attached",
				 failure());
	if (errno == EOPNOTSUPP)
		return error_set("%s; write +memory to its parent's cgroup.subtree_control, or give its unit MemoryAccounting=yes",
				 failure());
	return -1;
}

int module_detach(const struct cgroup *cg)
{
	return write_path(cg, "detach");
}

FILE *module_open(const struct cgroup *cg, const char *file)
{
	return sys_open(module_attached(cg) ? CGROUP_FILE : CHILD_FILE, cg->id, file);
}

char *module_read(const struct cgroup *cg, const char *file)
{
	char *text = sys_read(module_attached(cg) ? CGROUP_FILE : CHILD_FILE, cg->id, file);

	if (!text && !module_follows(cg))
		error_set("%s is no longer attached", cg->path);
	return text;
}

int module_write(const struct cgroup *cg, const char *file, const char *value)
{
	char *what __autofree = strf("cannot set %s to %s", file, value);

	if (!sys_write(value, CGROUP_FILE, cg->id, file))
		return 0;
	return errno == ENOENT ? -1 : fail_refused(what);
}

char *module_standing_text(const char *subject, struct json_object *standing)
{
	char *text = strf("%s", subject);

	json_object_object_foreach(standing, key, value) {
		char *before __autofree = text;

		text = strf("%s %s=%s", before, key, json_object_get_string(value));
	}
	return text;
}

int module_set_child(const struct cgroup *cg, struct json_object *standing)
{
	char *path __autofree = strf(CGROUP_MOUNT "%s", cg->path);
	char *line __autofree = module_standing_text(path, standing);
	struct cgroup attached = *cg;

	module_cover(&attached);
	return module_check_child(cg) ?: module_write(&attached, "children", line);
}

struct json_object *module_stat(const struct cgroup *cg)
{
	return data_from_pairs(module_read(cg, "stat"));
}

bool module_is_stale(struct json_object *stat)
{
	return data_number(stat, "wss_age_ms") > STALE_MS;
}

void module_note_age(const char *path, struct json_object *stat)
{
	if (module_is_stale(stat))
		note("the working sets of %s are up to %s old; see scan and cpu_budget in `wsctl set --help`",
		     path, time_label(data_number(stat, "wss_age_ms")).text);
}

struct json_object *module_rows(const struct cgroup *cg, const char *file)
{
	return data_from_rows(module_read(cg, file));
}

bool module_has_rivals(struct json_object *procs)
{
	struct json_object *row;
	int rivals = 0;

	for_each_item(row, procs)
		rivals += strcmp(data_text(row, "state"), "idle") &&
			  MAX(data_number(row, "wss_bytes"),
			      data_number(row, "resident_bytes")) > MIN_RIVAL_BYTES;
	return rivals > 1;
}

struct json_object *module_settings(const struct cgroup *cg)
{
	struct json_object *list = data_object();
	struct cgroup attached = *cg;
	const char *name;

	module_cover(&attached);
	for (size_t i = 0; (name = settings_name(i)); i++) {
		char *text __autofree = module_read(&attached, name);
		char *chosen = text ? strchr(text, '[') : NULL;

		if (chosen)
			*strchrnul(++chosen, ']') = '\0';
		if (text)
			data_set_word(list, name, chosen ?: text);
	}
	return list;
}

static int write_setting(const struct cgroup *cg, struct json_object *list,
			 const char *name)
{
	char *choices __autofree = NULL;

	if (!data_get(list, name) ||
	    !module_write(cg, name, data_text(list, name)))
		return 0;
	if (errno == EINVAL && !strstr(failure(), "choices"))
		choices = sys_read(CGROUP_FILE, cg->id, name);
	if (choices && strchr(choices, '['))
		return error_set("%s; the choices are: %s", failure(), choices);
	return -1;
}

/*
 * The policy goes last, so that it never acts on half of its settings.  The
 * module keeps pff_low below pff_high at every step, so when the band moves
 * up its top goes first.
 */
static int write_settings(const struct cgroup *cg, struct json_object *list)
{
	struct json_object *now __autoput = module_settings(cg);
	const char *name;

	if (data_number(list, "pff_high") > data_number(now, "pff_high") &&
	    write_setting(cg, list, "pff_high"))
		return -1;
	for (size_t i = 0; (name = settings_name(i)); i++)
		if (strcmp(name, "policy") &&
		    strcmp(data_text(list, name), data_text(now, name)) &&
		    write_setting(cg, list, name))
			return -1;
	if (!strcmp(data_text(list, "policy"), data_text(now, "policy")))
		return 0;
	return write_setting(cg, list, "policy");
}

void module_restore(const struct cgroup *cg, struct json_object *before)
{
	char *reason __autofree = failure_copy();

	if (before)
		write_settings(cg, before);
	else
		module_detach(cg);
	error_set("%s", reason);
}

int module_manage(const struct cgroup *cg, struct json_object *list,
		  struct json_object **before)
{
	struct json_object *old __autoput = NULL;

	if (module_attached(cg))
		old = module_settings(cg);
	else if (module_attach(cg))
		return -1;
	if (write_settings(cg, list)) {
		module_restore(cg, old);
		return -1;
	}
	if (before)
		*before = json_object_get(old);
	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* From what people type to cgroups. */
#include <fnmatch.h>
#include <string.h>

#include "containers.h"
#include "names.h"
#include "systemd.h"

static int find_path_or_unit(const char *name, struct cgroup *cg)
{
	char *path __autofree = NULL;

	if (!cgroup_at(name, cg))
		return 0;
	if (strchr(name, '/') || !systemd_booted())
		return -1;
	path = systemd_unit_cgroup(name);
	return path ? cgroup_at(path, cg) : -1;
}

int name_find(const char *name, struct cgroup *cg)
{
	char *reason __autofree = NULL;
	int found;

	/* An unset shell variable must not come to mean the whole machine. */
	if (!*name || !strcmp(name, "."))
		return error_set("'%s' names no cgroup; the top one is /", name);
	if (!find_path_or_unit(name, cg))
		return 0;
	if (*name == '/')
		return -1;

	reason = failure_copy();
	found = container_find(name, cg);
	if (!found)
		return error_set("%s; nor does a running container or pod have that name", reason);
	return found < 0 ? -1 : 0;
}

/* systemd writes odd characters with backslashes, so those escape nothing. */
static bool matches(const char *pattern, const char *text)
{
	return *text && !fnmatch(pattern, text, FNM_PATHNAME | FNM_NOESCAPE);
}

struct search {
	const char *pattern;
	struct json_object *found;
};

static bool collect(const struct cgroup *cg, void *arg)
{
	struct json_object *container __autoput = NULL;
	struct search *search = arg;
	const char *pattern = search->pattern;

	if (*pattern != '/')
		container = container_at(cg->path);
	if (!cg->path[1] ||
	    (!matches(pattern, data_text(container, "name")) &&
	     !matches(pattern, *pattern == '/' ? cg->path : strrchr(cg->path, '/') + 1)))
		return true;
	data_set_text(data_append(search->found), "path", cg->path);
	return false;
}

static struct json_object *matching(const char *pattern)
{
	struct search search = { pattern, data_array() };
	struct cgroup top;

	if (!strncmp(pattern, CGROUP_MOUNT "/", strlen(CGROUP_MOUNT "/")))
		search.pattern += strlen(CGROUP_MOUNT);
	if (!cgroup_at("/", &top))
		cgroup_walk(&top, collect, &search);
	return search.found;
}

struct json_object *names_in_section(struct json_object *section)
{
	const char *name = data_text(section, "cgroup");
	struct json_object *targets;
	struct cgroup cg;

	if (data_get(section, "pattern"))
		return matching(name);
	if (name_find(name, &cg))
		return NULL;
	targets = data_array();
	data_set_text(data_append(targets), "path", cg.path);
	return targets;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping to a configuration while cgroups come and go.
 *
 * An attachment ends with its cgroup, which a unit gets anew each time that it
 * starts, with the cgroup's memory controller, or with the module.  A section
 * is applied to a cgroup once while all three last, so that changes made by hand stay.
 */
#include <string.h>

#include "containers.h"
#include "follow.h"
#include "module.h"
#include "names.h"
#include "stop.h"

#define PERIOD_MS	2000
/* Names are learnt afresh every ten minutes, so that those of dead containers do not pile up. */
#define FORGET_ROUNDS	300

/* Says what has changed about @state, which is that of @subject. */
static void tell(struct json_object *section, struct json_object *state, const char *subject,
		 int ret)
{
	char *news __autofree = ret ? strf("waiting: %s", failure()) : strf("applied");

	if (!ret || strcmp(news, data_text(state, "news")))
		note("[%s] %s%s%s", data_text(section, "cgroup"), subject, *subject ? " " : "",
		     news);
	data_set_text(state, "news", news);
}

static void follow_cgroup(struct json_object *section, const struct cgroup *cg,
			  struct json_object *state)
{
	struct json_object *settings = data_get(section, "settings");
	uint64_t module = module_instance(), memory;
	bool child = data_get(section, "child");
	struct cgroup attached = *cg;
	int ret;

	if (child)
		module_cover(&attached);
	memory = cgroup_memory_instance(&attached);
	if (data_number(state, "applied") && module == data_number(state, "module")) {
		if (memory == data_number(state, "memory"))
			return;
		/* The module may have yet to notice, and would drop our settings then. */
		if (!child)
			module_detach(cg);
	}
	ret = child ? module_set_child(cg, settings) : module_manage(cg, settings, NULL);
	data_set_number(state, "applied", !ret);
	data_set_number(state, "module", module);
	data_set_number(state, "memory", memory);
	tell(section, state, data_get(section, "pattern") ? cg->path : "", ret);
}

/* The section's "states" has one for each of its cgroups, by id. */
static void follow(struct json_object *section)
{
	struct json_object *targets __autoput = module_check() ? NULL : names_in_section(section);
	struct json_object *states = data_object(), *target;
	struct cgroup cg;

	if (targets)
		data_set(section, "news", NULL);
	else
		tell(section, section, "", -1);
	for_each_item(target, targets) {
		char *id __autofree = NULL;

		if (cgroup_at(data_text(target, "path"), &cg))
			continue;
		id = strf("%lu", cg.id);
		data_set(states, id,
			 json_object_get(data_get(data_get(section, "states"), id)) ?:
			 data_object());
		follow_cgroup(section, &cg, data_get(states, id));
	}
	data_set(section, "states", states);
}

int follow_sections(struct json_object *sections)
{
	struct json_object *section;
	unsigned int rounds = 0;

	stop_catch();
	do {
		if (!(++rounds % FORGET_ROUNDS))
			containers_forget();
		for_each_item(section, sections)
			follow(section);
	} while (!sleep_until(now_ms() + PERIOD_MS));
	return 0;
}

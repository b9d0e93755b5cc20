// SPDX-License-Identifier: GPL-2.0
/* wsctl apply: makes the cgroups match a configuration file. */
#include <string.h>

#include "../lib/text.h"
#include "cli.h"
#include "config.h"
#include "follow.h"
#include "module.h"
#include "names.h"

#define DEFAULT_FILE	"/etc/wsclock.conf"

static struct {
	bool check, watch, json;
} opt;

static int fail_at(const char *file, struct json_object *section)
{
	return error_set("%s: line %s: %s", file, data_text(section, "line"),
			 failure());
}

/* Patterns may overlap each other and names, and then the later section has the last word. */
static int add_steps(struct json_object *steps, struct json_object *section)
{
	struct json_object *targets __autoput = names_in_section(section);
	struct json_object *target, *step;

	for_each_item(target, targets) {
		for_each_item(step, data_get(section, "pattern") ? NULL : steps)
			if (!data_get(step, "section.pattern") &&
			    !strcmp(data_text(step, "path"), data_text(target, "path")))
				return error_set("%s is already on line %s",
						 data_text(step, "path"),
						 data_text(step, "section.line"));
		data_set(target, "section", json_object_get(section));
		json_object_array_add(steps, json_object_get(target));
	}
	return targets ? 0 : -1;
}

enum phase { ATTACH, CHECK_CHILDREN, SET_CHILDREN, DONE };

/* Children come last, since they need their attachment and cannot be put back as they were. */
static int take_step(struct json_object *step, enum phase phase)
{
	struct json_object *settings = data_get(step, "section.settings"), *before;
	struct cgroup cg;

	if (!!data_get(step, "section.child") == (phase == ATTACH))
		return 0;
	if (cgroup_at(data_text(step, "path"), &cg))
		return data_get(step, "section.pattern") ? 0 : -1;
	if (phase != ATTACH)
		return phase == CHECK_CHILDREN ? module_check_child(&cg) :
		       module_set_child(&cg, settings);
	if (module_manage(&cg, settings, &before))
		return -1;
	data_set(step, "before", before);
	data_set_number(step, "taken", true);
	return 0;
}

static void undo(struct json_object *steps)
{
	char *reason __autofree = failure_copy();
	struct cgroup cg;

	for (size_t i = json_object_array_length(steps); i--;) {
		struct json_object *step = data_item(steps, i);

		if (data_get(step, "taken") && !cgroup_at(data_text(step, "path"), &cg))
			module_restore(&cg, data_get(step, "before"));
	}
	error_set("%s", reason);
}

static int apply_once(const char *file, struct json_object *sections)
{
	struct json_object *steps __autoput = data_array();
	struct json_object *section, *step;

	for_each_item(section, sections)
		if (add_steps(steps, section))
			return fail_at(file, section);
	for (enum phase phase = ATTACH; phase < DONE; phase++) {
		for_each_item(step, steps) {
			if (take_step(step, phase)) {
				undo(steps);
				return fail_at(file, data_get(step, "section"));
			}
		}
	}
	return 0;
}

static void print_sections(struct json_object *sections)
{
	struct json_object *section;
	int version = 1;

	/* The lowest that has the same meaning, so that a "*" stays what it was. */
	for_each_item(section, sections)
		if (data_get(section, "pattern") || data_get(section, "child"))
			version = CONFIG_VERSION;
	printf("version = %d\n", version);
	for_each_item(section, sections) {
		char *name __autofree = text_display(data_text(section, "cgroup"));

		printf("\n[%s]\n", name);
		json_object_object_foreach(data_get(section, "settings"), key,
					   value)
			printf("%s = %s\n", key, json_object_get_string(value));
	}
}

static int apply(char **operands)
{
	const char *file = operands[0] ?: DEFAULT_FILE;
	struct json_object *sections __autoput = NULL;

	if (opt.check ? opt.watch : opt.json)
		return error_set("--check goes with --json, and neither with --watch");
	sections = config_load(file);
	if (!sections)
		return -1;
	if (opt.json)
		data_print(stdout, sections);
	else if (opt.check)
		print_sections(sections);
	else if (opt.watch)
		return follow_sections(sections);
	else
		return module_check() ?: apply_once(file, sections);
	return 0;
}

const struct command cmd_apply = {
	.name = "apply",
	.summary = "attach and set up the cgroups that a file lists",
	.operands = "[FILE]",
	.about =
	"Attach and set up the cgroups in FILE (default " DEFAULT_FILE "): all of\n"
	"them, or none.  The keys are those of `wsctl set`:\n"
	"\n"
	"  version = 2\n"
	"\n"
	"  [redis-server.service]\n"
	"  trim = on\n"
	"  idle = 2min\n"
	"\n"
	"  [web-*]             # a pattern; these are below an attached cgroup\n"
	"  priority = 200\n",
	.examples =
	"  wsctl apply --check new.conf\n"
	"  wsctl apply new.conf\n"
	"  systemctl enable --now wsclock.service    # apply --watch, from boot\n",
	.flags = (const struct flag[]){
		{ "check", 'c', NULL, FLAG_ON, &opt.check,
		  "only print the file as it is understood" },
		{ "watch", 'w', NULL, FLAG_ON, &opt.watch,
		  "stay, and set up each cgroup when it appears" },
		JSON_FLAG(&opt.json),
		{}
	},
	.max = 1,
	.run = apply,
};

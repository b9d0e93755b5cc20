// SPDX-License-Identifier: GPL-2.0
/* Turns page numbers, addresses and names into the engine's references. */
#include <ctype.h>
#include <inttypes.h>
#include <search.h>
#include <stdlib.h>

#include "trace.h"

#define MAX_NAME 1024

/* A name, with its page number just before it. */
struct name {
	u32 number;
	char text[];
};

static bool keep_to(struct trace *trace, enum trace_kind kind)
{
	static const char *const kinds[] = {
		[TRACE_PAGES] = "page numbers",
		[TRACE_ADDRESSES] = "addresses",
		[TRACE_NAMES] = "names",
	};

	if (trace->nr_names && kind != TRACE_NAMES)
		return fail("a number among names such as %s; if that is meant, give %s",
			    quoted(trace->names[0]), "--radix 16 or --names");
	if (trace->kind && trace->kind != kind)
		return fail("%s are mixed with %s; if that is meant, give --radix 16 or --names",
			    kinds[kind], kinds[trace->kind]);
	trace->kind = kind;
	return true;
}

static bool add(struct trace *trace, u32 pid, u64 number, u32 offset, bool write)
{
	struct engine_trace *engine = &trace->engine;
	size_t nr = engine->nr_refs;

	if (trace_full(trace))
		return true;
	if (trace->collapse && nr && pid == trace->last_pid && number == trace->last_number) {
		engine->refs[nr - 1] |= write;
		return true;
	}
	trace->last_pid = pid;
	trace->last_number = number;

	if (trace->keep_offsets && trace->kind == TRACE_ADDRESSES) {
		trace->offsets = grown(trace->offsets, nr, sizeof(*trace->offsets));
		trace->offsets[nr] = offset;
	}
	return engine_trace_add(engine, pid, number, write) ||
	       fail("more than %u references or %u pages; give --limit", ENGINE_MAX_REFS,
		    ENGINE_MAX_PAGES);
}

bool trace_add_page(struct trace *trace, u32 pid, u64 number, bool write)
{
	return keep_to(trace, TRACE_PAGES) && add(trace, pid, number, 0, write);
}

bool trace_add_address(struct trace *trace, u32 pid, u64 address, bool write)
{
	u32 size = trace_page_size(trace);

	return keep_to(trace, TRACE_ADDRESSES) &&
	       add(trace, pid, address / size, address % size, write);
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(a, b);
}

static struct name *name_of(char *text)
{
	return (struct name *)(text - offsetof(struct name, text));
}

static char *new_name(struct trace *trace, const char *text)
{
	size_t length = strlen(text);
	struct name *name;

	for (size_t i = 0; i < length; i++) {
		if (iscntrl((u8)text[i]) || i == MAX_NAME) {
			fail("%s is not a name: at most %d bytes, and no control characters",
			     quoted(text), MAX_NAME);
			return NULL;
		}
	}
	name = zeroed(1, sizeof(*name) + length + 1);
	name->number = trace->nr_names;
	memcpy(name->text, text, length);
	checked(tsearch(name->text, &trace->name_tree, compare_names));
	trace->names = grown(trace->names, trace->nr_names, sizeof(*trace->names));
	trace->names[trace->nr_names++] = name->text;
	return name->text;
}

bool trace_add_name(struct trace *trace, u32 pid, const char *name, bool write)
{
	char **found = tfind(name, &trace->name_tree, compare_names), *text;

	if (!keep_to(trace, TRACE_NAMES))
		return false;
	text = found ? *found : new_name(trace, name);
	return text && add(trace, pid, name_of(text)->number, 0, write);
}

bool trace_finish(struct trace *trace, u32 cluster)
{
	if (!trace->engine.nr_refs)
		return fail("there are no references");
	if (cluster > 1 && trace->kind == TRACE_NAMES)
		return fail("named pages have no neighbours, so --cluster needs numbers");
	return engine_trace_finish(&trace->engine, cluster) ||
	       fail("--cluster makes more than %u pages", ENGINE_MAX_PAGES);
}

const char *trace_label(const struct trace *trace, u32 page)
{
	const struct engine_page *p = &trace->engine.pages[page];
	static char label[MAX_NAME + sizeof("4294967295:")];
	int length = 0;

	if (trace->engine.nr_processes > 1)
		length = sprintf(label, "%u:", p->pid);
	if (trace->kind == TRACE_NAMES)
		sprintf(label + length, "%s", trace->names[p->number]);
	else
		sprintf(label + length, "%" PRIu64, p->number);
	return label;
}

static void free_name(void *text)
{
	free(name_of(text));
}

void trace_free(struct trace *trace)
{
	engine_trace_free(&trace->engine);
	tdestroy(trace->name_tree, free_name);
	free(trace->names);
	free(trace->offsets);
}

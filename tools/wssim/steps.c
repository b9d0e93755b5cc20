// SPDX-License-Identifier: GPL-2.0
/* Steps are gathered as JSON, and the table is drawn from that. */
#include "steps.h"

#define LINE_WIDTH	100
#define TITLE_WIDTH	9

static struct json_object *page_value(const struct trace *trace, u32 page)
{
	return page == ENGINE_NONE ? NULL : json_object_new_string(trace_label(trace, page));
}

struct json_object *steps_run(const struct trace *trace, const struct engine_config *config)
{
	struct engine *engine = engine_new(&trace->engine, config);
	struct json_object *steps = checked(json_object_new_array());

	for (size_t i = 0; i < trace->engine.nr_refs; i++) {
		struct json_object *object = checked(json_object_new_object());
		struct json_object *frames = checked(json_object_new_array());
		struct engine_step step = engine_step(engine, i);

		for (u32 f = 0; f < config->frames; f++)
			json_object_array_add(frames, page_value(trace, engine_frame(engine, f)));
		json_object_object_add(object, "page", page_value(trace, step.page));
		json_object_object_add(object, "write", json_object_new_boolean(step.write));
		json_object_object_add(object, "fault", json_object_new_boolean(step.fault));
		json_object_object_add(object, "evicted", page_value(trace, step.victim));
		json_object_object_add(object, "frames", frames);
		json_object_array_add(steps, object);
	}
	engine_free(engine);
	return steps;
}

static struct json_object *field(struct json_object *steps, size_t index, const char *key)
{
	return json_object_object_get(json_object_array_get_idx(steps, index), key);
}

static const char *cell(struct json_object *value, const char *key, size_t frame)
{
	if (json_object_is_type(value, json_type_array))
		return json_object_get_string(json_object_array_get_idx(value, frame)) ?: ".";
	if (json_object_is_type(value, json_type_boolean))
		return !json_object_get_boolean(value) ? "" : strcmp(key, "write") ? "F" : "W";
	return json_object_get_string(value) ?: "";
}

/**
 * struct block - the columns that fit on a line
 * @steps: all the steps
 * @first: the first column
 * @end: one past the last
 * @width: of each
 */
struct block {
	struct json_object *steps;
	size_t first, end;
	int width;
};

/* A row with nothing in it is left out, and none ends in spaces. */
static void print_row(const struct block *b, const char *title, const char *key, size_t frame)
{
	int printed = -1;

	for (size_t i = b->first; i < b->end; i++) {
		const char *text = cell(field(b->steps, i, key), key, frame);
		int edge = TITLE_WIDTH + (i - b->first + 1) * b->width;

		if (!*text)
			continue;
		if (printed < 0)
			printed = printf("%s", title);
		printed += printf("%*s", edge - printed, text);
	}
	if (printed >= 0)
		putchar('\n');
}

void steps_print(struct json_object *steps)
{
	size_t frames = json_object_array_length(field(steps, 0, "frames"));
	size_t nr = json_object_array_length(steps);
	struct block b = { .steps = steps };

	for (size_t i = 0; i < nr; i++)
		for (size_t frame = 0; frame < frames; frame++)
			b.width = max(b.width,
				      (int)strlen(cell(field(steps, i, "frames"), "", frame)) + 2);

	for (; b.first < nr; b.first = b.end) {
		b.end = min(nr, b.first + max((LINE_WIDTH - TITLE_WIDTH) / b.width, 1));
		print_row(&b, "page", "page", 0);
		print_row(&b, "write", "write", 0);
		for (size_t frame = 0; frame < frames; frame++) {
			char title[32];

			snprintf(title, sizeof(title), "frame %zu", frame);
			print_row(&b, title, "frames", frame);
		}
		print_row(&b, "fault", "fault", 0);
		print_row(&b, "evicted", "evicted", 0);
		putchar('\n');
	}
}

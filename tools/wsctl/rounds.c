// SPDX-License-Identifier: GPL-2.0
/*
 * A process takes its part of the miss curve with it, so in a build the curve tells only of
 * whichever compiler is running, and of how far that has got.  The mean of many tells of the build.
 */
#include "rounds.h"

static void add_curve(struct rounds *r, struct json_object *curve)
{
	struct json_object *point;

	r->sum = r->sum ?: data_array();
	for (size_t i = 0; (point = data_item(curve, i)); i++) {
		struct json_object *row = data_item(r->sum, i) ?: data_append(r->sum);

		data_set_number(row, "size_bytes", data_number(point, "size_bytes"));
		data_set_number(row, "faults_per_s", data_number(row, "faults_per_s") +
				data_number(point, "faults_per_s"));
	}
	r->sound++;
}

int rounds_sample(struct rounds *r, const struct cgroup *cg)
{
	struct json_object *curve __autoput = module_rows(cg, "miss_curve");
	struct json_object *stat __autoput = curve ? module_stat(cg) : NULL;
	uint64_t wss = data_number(stat, "wss_bytes");

	if (!stat)
		return -1;
	r->samples++;
	if (!advice_growing(stat))
		add_curve(r, curve);
	else if (r->sound && wss < r->most_wss / 4 * 3)
		r->earlier_wss = r->most_wss;
	r->most_wss = MAX(r->most_wss, wss);
	return 0;
}

/* The last round must be like those before it, and most of the time must have been seen. */
struct json_object *rounds_curve(const struct rounds *r)
{
	struct json_object *mean, *row;

	if (!r->earlier_wss || r->most_wss > r->earlier_wss / 4 * 5 ||
	    r->sound * 3 < r->samples * 2)
		return NULL;
	mean = data_array();
	for_each_item(row, r->sum) {
		struct json_object *point = data_append(mean);

		data_set_number(point, "size_bytes", data_number(row, "size_bytes"));
		data_set_number(point, "faults_per_s",
				(data_number(row, "faults_per_s") + r->sound - 1) / r->sound);
	}
	return mean;
}

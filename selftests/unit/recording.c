// SPDX-License-Identifier: GPL-2.0
/* Recordings: the writer writes the latest version, and the reader reads what is whole of any. */
#include <stdlib.h>
#include <string.h>

#include "../../tools/lib/recording.h"
#include "tap.h"

#define HEADER_2 "wsclock-recording 2\nheader 4096 0 /\n"
#define HEADER "wsclock-recording 1\nheader 4096 0 /\n"

static char fixture[1024];
static char latest[sizeof(fixture)];
static struct rec_reader reader;
static struct rec_sample sample;

static FILE *stream(const char *text, size_t length)
{
	return fmemopen((void *)text, length, "r");
}

/* Returns the samples in @text, or -1. */
static int count_samples(const char *text, size_t length)
{
	FILE *file = stream(text, length);
	int nr = 0;

	if (rec_open(&reader, file))
		while (rec_read_sample(&reader, &sample) > 0)
			nr++;
	fclose(file);
	return reader.error[0] ? -1 : nr;
}

static void version_1_reads(void)
{
	FILE *file = stream(fixture, strlen(fixture));

	if (!expect(rec_open(&reader, file)) || !expect_eq(rec_read_sample(&reader, &sample), 1))
		return;
	expect_eq(reader.header.page_size, 4096);
	expect(!strcmp(reader.header.cgroup, "/app.slice/two words"));
	expect_eq(sample.limit_bytes, 16384);
	if (expect_eq(sample.nr_processes, 2))
		expect(!strcmp(sample.processes[1].name, "make\\012-j2"));
	if (expect_eq(sample.nr_runs, 3)) {
		expect_eq(sample.runs[1].start, 0x20000);
		expect_eq(sample.runs[1].age_ms, 900);
		expect_eq(sample.runs[1].flags, REC_RESIDENT | REC_DIRTY | REC_IN_WS);
	}

	expect_eq(rec_read_sample(&reader, &sample), 1);
	expect_eq(sample.major_faults, 3);
	if (expect_eq(sample.nr_points, 2))
		expect_eq(sample.curve[0].faults_per_s, 40);
	expect_eq(rec_read_sample(&reader, &sample), 0);
	expect(!reader.cut_off);
	fclose(file);
}

static void version_2_is_written_back_unchanged(void)
{
	char copy[sizeof(fixture)] = "";
	FILE *in = stream(latest, strlen(latest)), *out = fmemopen(copy, sizeof(copy), "w");

	expect(rec_open(&reader, in) && rec_write_header(out, &reader.header));
	while (rec_read_sample(&reader, &sample) > 0)
		expect(rec_write_sample(out, &sample));
	fclose(in);
	fclose(out);
	expect(!strcmp(copy, latest));
}

static void a_cut_at_any_byte_keeps_the_whole_samples(void)
{
	size_t body = strstr(fixture, "sample") - fixture, total = strlen(fixture);
	size_t first_end = strstr(fixture, "end\n") - fixture + strlen("end");

	for (size_t length = body; length <= total; length++)
		expect_eq(count_samples(fixture, length),
			  (length >= first_end) + (length >= total - 1));
	count_samples(fixture, total - strlen("end\n"));
	expect(reader.cut_off);
}

static void unknown_keywords_and_fields_are_passed_over(void)
{
	static const char text[] = HEADER "host x\nsample 1 2 3 4 5 6\nweather fine\nend\n";

	expect_eq(count_samples(text, strlen(text)), 1);
}

static void bad_lines_are_named(void)
{
	static const char *const cases[][2] = {
		{ "1 2 3\n", "line 1: not a recording" },
		{ "wsclock-recording 1\nheader 0 0 /\n", "line 2: the page size" },
		{ "wsclock-recording 1\nheader 4096 0 /\033[2J\n", "line 2: expected: header" },
		{ HEADER "run 1 0 1 0 r---\n", "line 3: this is outside any sample" },
		{ HEADER "sample 1 0 0 0 -1\n", "line 3: expected: sample" },
		{ HEADER "sample 1 0 0 0 0\n\nsample 2 0 0 0 0\n", "line 5: the sample before" },
		{ HEADER "sample 2 0 0 0 0\nend\nsample 1 0 0 0 0\n", "line 5: this sample is" },
		{ HEADER_2 "sample 1 0 0 0 0\nneed 0 0 0 0 3\n", "line 4: expected: need" },
		{ HEADER_2 "sample 1 0 0 0 0\nread 1 1 0 0 0\n", "line 4: expected: read" },
		{ HEADER_2 "sample 1 0 0 0 0\nread 1 1 9 18446744073709551615 0\n",
		  "line 4: the pages" },
		{ HEADER_2 "sample 1 0 0 0 0\nfile big /a\n", "line 4: expected: file" },
		{ HEADER "sample 1 0 0 0 0\nrun 1 0 0 0 r---\n", "line 4: expected: run" },
		{ HEADER "sample 1 0 0 0 0\nrun 1 0 1 0 r\n", "line 4: expected: run" },
		{ HEADER "sample 1 0 0 0 0\nrun 1 fffffffffffff000 2 0 r---\n", "line 4: the run" },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(*cases); i++) {
		expect_eq(count_samples(cases[i][0], strlen(cases[i][0])), -1);
		if (!expect(strstr(reader.error, cases[i][1]) == reader.error))
			printf("# %s\n", reader.error);
	}
}

static void a_name_cannot_forge_a_line(void)
{
	char text[256] = HEADER;
	FILE *out = fmemopen(text, sizeof(text), "a");

	rec_add_process(&sample, &(struct rec_process){ .name = "x\nend\nend" });
	expect(rec_write_sample(out, &sample));
	fclose(out);
	expect_eq(count_samples(text, strlen(text)), 1);
}

static bool load(const char *path, char *text)
{
	FILE *file = fopen(path, "r");
	bool loaded = file && fread(text, 1, sizeof(fixture) - 1, file);

	if (file)
		fclose(file);
	return loaded;
}

int main(void)
{
	if (!load("data/version-1.rec", fixture) || !load("data/version-2.rec", latest)) {
		puts("Bail out! Run this from selftests/unit");
		return EXIT_FAILURE;
	}

	tap_run(version_1_reads);
	tap_run(version_2_is_written_back_unchanged);
	tap_run(a_cut_at_any_byte_keeps_the_whole_samples);
	tap_run(unknown_keywords_and_fields_are_passed_over);
	tap_run(bad_lines_are_named);
	tap_run(a_name_cannot_forge_a_line);
	return tap_done();
}

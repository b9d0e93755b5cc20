// SPDX-License-Identifier: GPL-2.0
/* The published policies: cases worked out from their papers' rules, and what always holds. */
#include <stdlib.h>

#include "policy_traces.h"

#define ROUNDS 300

static const struct wsp_policy *rival(const char *name)
{
	const struct wsp_policy *const *policy = engine_rivals;

	while (*policy && strcmp((*policy)->name, name))
		policy++;
	expect(*policy);
	return *policy;
}

/* A character is a page. */
static bool evicts(const char *name, u32 frames, const char *text, const char *want)
{
	begin(0);
	for (const char *page = text; *page; page++)
		touch(*page);
	engine_trace_finish(&trace, 1);
	return victims_are(&(struct engine_config){ .policy = rival(name), .frames = frames },
			   want);
}

/* In four frames, A and B are LIR pages and the others pass through two. */
static void lirs_promotes_what_returns_within_the_stack(void)
{
	expect(evicts("lirs", 4, "ABCDEFG", "CDE"));

	/* C returns as a ghost and takes A's place, so A goes after E. */
	expect(evicts("lirs", 4, "ABCDECFG", "CDEA"));

	/* Once A and B have been used again, the stack has lost C. */
	expect(evicts("lirs", 4, "ABCDEABCFG", "CDEC"));

	/* A repeat is no reuse. */
	expect(evicts("lirs", 4, "ABCCDEF", "CD"));
}

static void arc_follows_its_ghosts(void)
{
	/* A scan stays in T1. */
	expect(evicts("arc", 3, "AABCDEF", "BCD"));

	/* B returns from B1, so the target for T1 is 1; with D alone there, T2 gives up A. */
	expect(evicts("arc", 3, "AABCDBE", "BCA"));

	/* A returns from B2, so the target is 0 again, and T1 gives. */
	expect(evicts("arc", 3, "AABCDBEAF", "BCADE"));

	/* While T1 is all of memory it leaves no ghost, so A comes back as a new page. */
	expect(evicts("arc", 2, "ABCADE", "ABCA"));
}

/* In three frames, A and B begin hot. */
static void clock_pro_promotes_what_passes_its_test(void)
{
	expect(evicts("clock-pro", 3, "ABCDEF", "CDE"));

	/* C returns on test.  Cold pages gain a frame, so both A and B turn cold. */
	expect(evicts("clock-pro", 3, "ABCDCEF", "CDAB"));

	/* Only three ghosts are kept, so C's test has ended when it returns. */
	expect(evicts("clock-pro", 3, "ABCDEFGCH", "CDEFGC"));
}

static void s3_fifo_keeps_what_is_hit_twice_or_returns(void)
{
	expect(evicts("s3-fifo", 3, "ABACD", "A"));
	expect(evicts("s3-fifo", 3, "ABAACDEF", "BCD"));

	/* A returns as a ghost, to the main queue; but there are only two ghosts. */
	expect(evicts("s3-fifo", 3, "ABCDAEFG", "ABCDE"));
	expect(evicts("s3-fifo", 3, "ABCDEFAGHI", "ABCDEFA"));

	/* All three return to the main queue, where a hit buys A another round. */
	expect(evicts("s3-fifo", 3, "ABCDABACE", "ABCDB"));
}

static void sieve_leaves_the_spared_behind_its_hand(void)
{
	/* A clock would come round to A after C. */
	expect(evicts("sieve", 3, "ABCADEFG", "BCDE"));

	/* The hand spares C and D, runs off the end, and finds A's bit clear. */
	expect(evicts("sieve", 3, "ABCADCDE", "BA"));
}

/* In three frames, the window has one. */
static void w_tinylfu_admits_only_the_more_frequent(void)
{
	expect(evicts("w-tinylfu", 3, "ABCDEF", "CDE"));
	expect(evicts("w-tinylfu", 3, "ABCCD", "A"));

	/* A hit protects A, so B is the victim. */
	expect(evicts("w-tinylfu", 3, "ABCACD", "B"));

	/* C's count outlives its frame. */
	expect(evicts("w-tinylfu", 3, "ABCDCE", "CDA"));

	/* In two frames, the 20th reference halves A's 15 to 7 and B's 5 to 2; B then reaches 8. */
	expect(evicts("w-tinylfu", 2, "AAAAAAAAAAAAAAABBBBBBBBBBC", "B"));
	expect(evicts("w-tinylfu", 2, "AAAAAAAAAAAAAAABBBBBBBBBBBC", "A"));
}

/* Follows the faults and victims with a memory of its own, and returns the faults. */
static u64 audit(const struct engine_config *config)
{
	struct engine *engine = engine_new(&trace, config);
	bool *resident = calloc(trace.nr_pages, sizeof(bool));
	bool *dirty = calloc(trace.nr_pages, sizeof(bool));
	u64 held = 0, faults = 0, writebacks = 0;

	for (size_t i = 0; i < trace.nr_refs; i++) {
		struct engine_step step = engine_step(engine, i);

		expect_eq(step.fault, !resident[step.page]);
		expect_eq(step.victim != ENGINE_NONE, step.fault && held == config->frames);
		if (step.victim != ENGINE_NONE) {
			expect(resident[step.victim]);
			writebacks += dirty[step.victim];
			resident[step.victim] = false;
			dirty[step.victim] = false;
			held--;
		}
		resident[step.page] = true;
		dirty[step.page] |= step.write;
		held += step.fault;
		faults += step.fault;
	}
	expect_eq(engine_stats(engine).writebacks, writebacks);
	engine_free(engine);
	free(resident);
	free(dirty);
	return faults;
}

static void random_trace(u32 frames, u32 cluster)
{
	u32 pages = 2 + draw(4 * frames), processes = 1 + draw(2), page = 0;

	begin(30);
	for (u32 i = 100 + draw(20 * frames); i; i--) {
		pid = draw(processes);
		page = draw(2) ? (page + 1) % pages : draw(1 + draw(pages));
		touch(page);
	}
	engine_trace_finish(&trace, cluster);
}

static void none_beats_opt_or_takes_more_frames_than_it_has(void)
{
	for (u32 round = 0; round < ROUNDS; round++) {
		struct engine_config config = { .frames = 1 + draw(round % 10 ? 12 : 400) };
		u64 least;

		random_trace(config.frames, 1);
		least = audit(&config);
		for (size_t i = 0; (config.policy = engine_rivals[i]); i++)
			expect(audit(&config) >= least);
	}
}

static void pages_that_are_read_around_are_accounted_for(void)
{
	for (u32 round = 0; round < ROUNDS; round++) {
		struct engine_config config = { .frames = 1 + draw(12) };

		random_trace(config.frames, 2 + draw(7));
		for (size_t i = 0; (config.policy = engine_rivals[i]); i++) {
			struct engine_stats stats = engine_run(&trace, &config);

			expect_eq(stats.reads - stats.evictions, min(stats.reads, config.frames));
			expect(stats.faults + stats.reads_used <= stats.reads);
		}
	}
}

static void each_keeps_a_hot_set_through_a_scan(void)
{
	struct engine_config config = { .frames = 200 };

	begin(0);
	loop(100, 4);
	for (u32 page = 1000; page < 1500; page++)
		touch(page);
	loop(100, 1);
	expect_eq(faults("lru", config.frames), 700);
	for (size_t i = 0; (config.policy = engine_rivals[i]); i++)
		expect(engine_run(&trace, &config).faults <= 601);
}

int main(void)
{
	tap_run(lirs_promotes_what_returns_within_the_stack);
	tap_run(arc_follows_its_ghosts);
	tap_run(clock_pro_promotes_what_passes_its_test);
	tap_run(s3_fifo_keeps_what_is_hit_twice_or_returns);
	tap_run(sieve_leaves_the_spared_behind_its_hand);
	tap_run(w_tinylfu_admits_only_the_more_frequent);
	tap_run(none_beats_opt_or_takes_more_frames_than_it_has);
	tap_run(pages_that_are_read_around_are_accounted_for);
	tap_run(each_keeps_a_hot_set_through_a_scan);
	engine_trace_free(&trace);
	return tap_done();
}

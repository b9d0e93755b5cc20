// SPDX-License-Identifier: GPL-2.0
/*
 * How much of the huge pages in a working set is not used.
 *
 * A huge page has one accessed bit, so only splitting it can tell.  That is done to
 * a random sample: MADV_COLD on a part of one splits it, and MADV_COLLAPSE makes it
 * whole again.  The rate at which parts are still found in use for the first time is
 * the rate of faults with only those found so far in memory (Denning, 1968).
 */
#include <linux/kernel-page-flags.h>
#include <linux/mman.h>
#include <math.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include "../lib/random.h"
#include "huge.h"

#define PARTS		512
#define SAMPLES		64
#define FIRST_LOOK_MS	250

/* In /proc/PID/pagemap. */
#define PM_FRAME	((1ULL << 55) - 1)
#define PM_EXCLUSIVE	(1ULL << 56)
#define PM_PRESENT	(1ULL << 63)

/**
 * struct sample - a huge page that is looked into
 * @pid: whose
 * @start: its address
 * @clock: its owner's time at the last look
 * @since: and at the first
 * @used: its parts that have been used since then
 */
struct sample {
	uint64_t pid, start;
	uint32_t clock, since, used;
};

/**
 * struct census - a search for huge pages in use
 * @samples: those chosen
 * @nr: how many
 * @found: out of so many
 * @random: the state of the choice
 * @flags: /proc/kpageflags
 * @pagemap: of the process that is being searched, or NULL
 */
struct census {
	struct sample samples[SAMPLES];
	size_t nr;
	uint64_t found, random;
	FILE *flags, *pagemap;
};

static uint64_t huge_bytes(void)
{
	return (uint64_t)PARTS * getpagesize();
}

static uint64_t word_at(FILE *file, uint64_t index)
{
	uint64_t word;

	return file && pread(fileno(file), &word, sizeof(word), index * sizeof(word)) > 0 ?
	       word : 0;
}

/* One that is shared cannot be split.  The middle of a smaller folio's place is no tail. */
static bool is_own_huge_page(const struct census *c, uint64_t address)
{
	uint64_t entry = word_at(c->pagemap, address / getpagesize()), frame = entry & PM_FRAME;

	return entry & PM_PRESENT && entry & PM_EXCLUSIVE && !(frame % PARTS) &&
	       word_at(c->flags, frame) & 1ULL << KPF_THP &&
	       word_at(c->flags, frame + PARTS / 2) & 1ULL << KPF_COMPOUND_TAIL;
}

/* Keeps each huge page with the same chance, not knowing how many will follow. */
static void consider_run(const struct rec_run *run, uint32_t clock __attribute__((unused)),
			 void *arg)
{
	uint64_t end = run->start + run->pages * getpagesize();
	struct census *c = arg;

	if (!run->pages) {
		if (c->pagemap)
			fclose(c->pagemap);
		c->pagemap = sys_open("/proc/%d/pagemap", (int)run->pid);
	}
	if ((run->flags & (REC_IN_WS | REC_RESIDENT | REC_FILE)) != (REC_IN_WS | REC_RESIDENT))
		return;
	for (uint64_t at = roundup(run->start, huge_bytes()); at + huge_bytes() <= end;
	     at += huge_bytes()) {
		size_t place;

		if (!is_own_huge_page(c, at))
			continue;
		c->found++;
		place = c->nr < SAMPLES ? c->nr++ : random_next(&c->random) % c->found;
		if (place < SAMPLES)
			c->samples[place] = (struct sample){ .pid = run->pid, .start = at };
	}
}

static int choose_samples(const struct watch *watch, struct census *c)
{
	int ret;

	c->flags = sys_open("/proc/kpageflags");
	if (!c->flags)
		return 0;
	ret = watch_runs(watch, consider_run, c);
	fclose(c->flags);
	if (c->pagemap)
		fclose(c->pagemap);
	return ret;
}

/* A page that stays whole counts as used, and one that stays split is left to khugepaged. */
static void advise_samples(const struct census *c, int advice, size_t bytes)
{
	for (size_t i = 0; i < c->nr; i++) {
		struct iovec range = { (void *)c->samples[i].start, bytes };
		int process = syscall(SYS_pidfd_open, (pid_t)c->samples[i].pid, 0);

		if (process < 0)
			continue;
		syscall(SYS_process_madvise, process, &range, 1, advice, 0);
		close(process);
	}
}

static void count_run(const struct rec_run *run, uint32_t clock, void *arg)
{
	uint64_t end = run->start + run->pages * getpagesize();
	struct census *c = arg;

	for (struct sample *s = c->samples; s < c->samples + c->nr; s++) {
		if (s->pid != run->pid)
			continue;
		s->clock = clock;
		if (run_used_since(run, clock, s->since))
			s->used += wsp_less(MIN(end, s->start + huge_bytes()),
					    MAX(run->start, s->start)) / getpagesize();
	}
}

/* Sets @used to the parts in use of all the huge pages, after the first sweep from @deadline on. */
static int look(const struct watch *watch, struct census *c, uint64_t deadline, double *used)
{
	for (size_t i = 0; i < c->nr; i++)
		c->samples[i].used = 0;
	if (watch_sweep(watch, deadline) || watch_runs(watch, count_run, c))
		return -1;
	*used = 0;
	for (size_t i = 0; i < c->nr; i++)
		*used += (double)c->samples[i].used * c->found / c->nr;
	return 0;
}

/*
 * The parts to spare in all of them, less two standard errors.  A page with no part
 * in use spares none: it may have been freed, and the work have moved to another.
 */
static double spare_parts(const struct census *c)
{
	double mean = 0, squares = 0;

	for (size_t i = 0; i < c->nr; i++) {
		double spare = c->samples[i].used ? wsp_less(PARTS, c->samples[i].used) : 0;

		mean += spare / c->nr;
		squares += spare * spare / c->nr;
	}
	mean -= 2 * sqrt(MAX(squares - mean * mean, 0) / c->nr * (c->found - c->nr) / c->found);
	return MAX(mean, 0) * c->found;
}

static int watch_parts(const struct watch *watch, struct census *c, double faults_per_s,
		       uint64_t most_ms, uint64_t *bytes)
{
	uint64_t start, last;
	double before, used;

	/* The first sweep to end may have begun before the split. */
	if (watch_sweep(watch, 0) || look(watch, c, 0, &used))
		return -1;
	for (size_t i = 0; i < c->nr; i++)
		c->samples[i].since = c->samples[i].clock;
	start = now_ms();
	if (look(watch, c, start + FIRST_LOOK_MS, &used))
		return -1;
	do {
		before = used;
		last = now_ms();
		if (look(watch, c, 2 * last - start, &used))
			return -1;
		if (fabs(used - before) * 1000 <= faults_per_s * (now_ms() - last)) {
			*bytes = spare_parts(c) * getpagesize();
			break;
		}
	} while (2 * (now_ms() - start) <= most_ms);
	return 0;
}

int huge_waste(const struct watch *watch, double faults_per_s, uint64_t most_ms, uint64_t *bytes)
{
	struct census c = { .random = now_ms() };
	int ret;

	*bytes = 0;
	if (choose_samples(watch, &c))
		return -1;
	if (!c.nr)
		return 0;
	note("splitting %zu of its huge pages for a moment, to see how much of them is used", c.nr);
	advise_samples(&c, MADV_COLD, getpagesize());
	ret = watch_parts(watch, &c, faults_per_s, most_ms, bytes);
	advise_samples(&c, MADV_COLLAPSE, huge_bytes());
	return ret;
}

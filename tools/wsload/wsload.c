// SPDX-License-Identifier: GPL-2.0
/* wsload: a memory workload that checks every page it touches. */
#include <err.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../lib/args.h"
#include "../lib/now.h"
#include "heap.h"
#include "options.h"
#include "stall.h"

static const char usage[] =
"Usage: wsload --size SIZE [OPTION...] [STAGE...]\n"
"Fill memory, run each stage on it, and check every page touched.\n"
"\n"
"  --size SIZE       the memory, such as 80M\n"
"  --file DIR        map a nameless file in DIR (default: anonymous memory)\n"
"  --pread           use that file through pread and pwrite; it starts uncached\n"
"  --heap SIZE:PCT:STAGE   also fill anonymous memory, and touch it PCT times for\n"
"                    each 100 touches of the stages, as part of those\n"
"  --shared          map shared memory\n"
"  --lazy            fill each page only when the stages first reach it\n"
"  --workers N       fork after the fill, so that N processes run the stages\n"
"  --huge on|off     advise for or against huge pages; \"default\" does neither\n"
"  --dense           fill pages with data that does not compress\n"
"  --stride SIZE     spread the pages out, one in each SIZE of address space\n"
"  --writes PCT      share of touches that write (default 0)\n"
"  --seed N          seed of the contents and the patterns (default 1)\n"
"  --cgroup DIR      move to this cgroup first\n"
"  --barrier         after the fill, print 'ready' and wait for SIGUSR1\n"
"  --progress TIME   print a 'progress' line this often\n"
"  --verify          check every page once more after the report\n"
"  --print           only list the pages that the stages would touch, for wssim\n"
"\n"
"A stage is PATTERN[,KEY=VALUE...]. Patterns:\n"
"  loop      in address order, again and again\n"
"  shuffle   the same in one fixed random order\n"
"  hotscan   share= (50) percent at random in the first hot= (25%); a loop over the rest\n"
"  zipf      Zipf with exponent skew= (99) hundredths; popular pages are scattered\n"
"  uniform   at random\n"
"  phases    at random in a window of hot= (25%) that moves on by its own size\n"
"            every dwell= touches (8 for each of its pages)\n"
"  grow      at random in a part that grows steadily to the whole; needs touches=\n"
"Keys for every pattern:\n"
"  touches=N, passes=N, time=TIME   when to end (default: at SIGTERM or SIGINT);\n"
"                                   SIGUSR2 moves on to the next stage\n"
"  from=SIZE, size=SIZE             use only this part of the memory\n"
"  writes=PCT                       instead of --writes\n"
"  nap=TIME, burst=N                sleep after every N touches (default: a pass)\n"
"\n"
"Prints a 'stage' line for each stage and a 'total' line, of KEY=VALUE fields. The\n"
"fill is not counted. Percentiles are of the time that one touch takes.\n"
"Exit status: 0, 1 (a system error), 2 (bad usage) or 3 (a damaged page).\n"
"\n"
"  wsload --size 80M --writes 10 loop,passes=6 zipf,time=5s\n"
"  wsload --size 4M loop,nap=200ms,time=15s\n";

struct meter {
	uint64_t start_ns, start_cycles;
	struct rusage start_usage;
	struct stalls stalls;
};

static sig_atomic_t stopping, skipping;
static struct heap heap;

static void stop(int signal)
{
	__atomic_store_n(&stopping, signal, __ATOMIC_RELAXED);
}

static bool stopped(void)
{
	return __atomic_load_n(&stopping, __ATOMIC_RELAXED);
}

static void skip(int signal)
{
	__atomic_store_n(&skipping, signal, __ATOMIC_RELAXED);
}

static double cpu_ms(const struct rusage *u)
{
	return (u->ru_utime.tv_sec + u->ru_stime.tv_sec) * 1e3 +
	       (u->ru_utime.tv_usec + u->ru_stime.tv_usec) / 1e3;
}

static void meter_start(struct meter *m)
{
	*m = (struct meter) { .start_ns = now_ns(), .start_cycles = cycles_now() };
	getrusage(RUSAGE_SELF, &m->start_usage);
}

static void meter_report(const struct meter *m, const char *kind, const char *pattern)
{
	double us = (now_ns() - m->start_ns) / 1e3;
	double us_per_cycle = us / (cycles_now() - m->start_cycles);
	struct rusage u;

	getrusage(RUSAGE_SELF, &u);
	printf("%s pid=%d pattern=%s touches=%" PRIu64 " time_ms=%.1f cpu_ms=%.1f", kind, getpid(),
	       pattern, m->stalls.count, us / 1e3, cpu_ms(&u) - cpu_ms(&m->start_usage));
	printf(" major_faults=%ld minor_faults=%ld p99_us=%.1f p999_us=%.1f max_us=%.1f\n",
	       u.ru_majflt - m->start_usage.ru_majflt, u.ru_minflt - m->start_usage.ru_minflt,
	       stalls_quantile(&m->stalls, 0.99) * us_per_cycle,
	       stalls_quantile(&m->stalls, 0.999) * us_per_cycle, m->stalls.longest * us_per_cycle);
}

static void report_progress(const struct meter *total, uint64_t period_ns, uint64_t now)
{
	static uint64_t last_ns;
	uint64_t elapsed_ns = now - total->start_ns;

	if (!period_ns || elapsed_ns - last_ns < period_ns)
		return;
	last_ns = elapsed_ns;
	printf("progress pid=%d touches=%" PRIu64 " time_ms=%.1f\n", getpid(), total->stalls.count,
	       elapsed_ns / 1e6);
}

static void run_stage(struct stage *s, struct region *r, struct meter *total, uint64_t progress_ns)
{
	uint64_t before, clock_read = 0;
	struct meter stage;

	meter_start(&stage);
	before = cycles_now();
	while (!stopped() && !pattern_over(&s->pattern)) {
		uint64_t after, cycles;

		stage_step(s, r);
		heap_step(&heap);
		after = cycles_now();
		/* The counters of two CPUs may differ slightly. */
		cycles = after > before ? after - before : 0;
		stalls_add(&stage.stalls, cycles);
		stalls_add(&total->stalls, cycles);
		before = after;

		if (stage_nap(s) || after - clock_read > CYCLES_PER_LOOK) {
			uint64_t now = now_ns();

			report_progress(total, progress_ns, now);
			if ((s->max_ns && now - stage.start_ns >= s->max_ns) ||
			    __atomic_exchange_n(&skipping, 0, __ATOMIC_RELAXED))
				break;
			clock_read = cycles_now();
			before = clock_read;
		}
	}
	meter_report(&stage, "stage", stage_names[s->pattern.kind]);
}

static void wait_at_barrier(void)
{
	sigset_t go;

	sigemptyset(&go);
	sigaddset(&go, SIGUSR1);
	sigprocmask(SIG_BLOCK, &go, NULL);
	printf("ready pid=%d\n", getpid());
	while (!stopped() && sigwaitinfo(&go, NULL) < 0)
		;
}

static int print_stages(struct stage *stages, int count)
{
	bool write;

	for (int i = 0; i < count; i++)
		if (!stages[i].pattern.length)
			errx(EXIT_USAGE, "--print needs touches= or passes= in every stage");
	for (int i = 0; i < count; i++)
		while (!pattern_over(&stages[i].pattern))
			printf("%" PRIu64 "\n", pattern_draw(&stages[i].pattern, &write));
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "cannot print");
	return EXIT_SUCCESS;
}

/* Each worker would take another's write for damage. */
static void check_sharing(const struct region *r, const struct stage *stages, int count)
{
	for (int i = 0; i < count; i++)
		if (r->kind != REGION_ANON && stages[i].pattern.writes)
			errx(EXIT_USAGE, "--workers cannot write to memory that they share");
}

/* Return in every worker, each with random numbers of its own. */
static void fork_workers(uint64_t workers, struct stage *stages, int count)
{
	pid_t pid = 1;

	while (pid && --workers) {
		pid = fork();
		if (pid < 0)
			err(EXIT_FAILURE, "cannot start a worker");
	}
	for (int i = 0; i < count; i++)
		stages[i].pattern.random ^= workers << 32;
}

static int await_workers(void)
{
	int status, result = EXIT_SUCCESS;

	while (wait(&status) > 0)
		if (status)
			result = WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_FAILURE;
	return result;
}

int main(int argc, char **argv)
{
	struct options options;
	struct region region;
	struct stage *stages;
	struct meter total;
	int count;

	options_parse(argc, argv, usage, &options, &region);
	count = argc - optind;
	stages = zeroed(count, sizeof(*stages));
	for (int i = 0; i < count; i++)
		stage_parse(&stages[i], argv[optind + i], &region, options.writes_pct);
	if (options.heap)
		heap_parse(&heap, options.heap, region.seed, options.writes_pct);
	if (options.print)
		return print_stages(stages, count);
	if (options.workers > 1)
		check_sharing(&region, stages, count);

	setlinebuf(stdout);
	region_map(&region);
	region_fill(&region);
	if (options.heap) {
		region_map(&heap.region);
		region_fill(&heap.region);
	}
	fork_workers(options.workers, stages, count);
	signal(SIGINT, stop);
	signal(SIGTERM, stop);
	signal(SIGUSR2, skip);
	if (options.barrier)
		wait_at_barrier();

	meter_start(&total);
	for (int i = 0; i < count && !stopped(); i++)
		run_stage(&stages[i], &region, &total, options.progress_ns);
	meter_report(&total, "total", "all");
	if (options.verify) {
		region_verify(&region);
		region_verify(&heap.region);
	}
	free(stages);
	return await_workers();
}

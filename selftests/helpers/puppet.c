// SPDX-License-Identifier: GPL-2.0
/*
 * wspuppet: a process that does what a test tells it to, a line at a time, and
 * answers each line with a number. Between commands it sleeps or runs a pattern.
 */
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../../tools/wsload/options.h"
#include "puppet.h"

#define MAX_ARGS 3
#define STACK_BYTES (256 << 10)

static const char usage[] =
"Usage: wspuppet --size SIZE [OPTION...]\n"
"Fill memory as wsload does, print 0, then answer each command on standard input\n"
"with a number. The command 'help' lists the others.\n";

struct region memory;

static struct options options;
static struct stage background;
static bool busy;

void run_stage(char *text)
{
	struct stage s;

	stage_parse(&s, text, &memory, options.writes_pct);
	while (!pattern_over(&s.pattern)) {
		stage_step(&s, &memory);
		stage_nap(&s);
	}
	pattern_free(&s.pattern);
}

static long do_run(char **args)
{
	run_stage(args[0]);
	return 0;
}

static long do_start(char **args)
{
	pattern_free(&background.pattern);
	stage_parse(&background, args[0], &memory, options.writes_pct);
	busy = true;
	return 0;
}

static long do_stop(char **args)
{
	busy = false;
	return background.pattern.touches;
}

static long do_touches(char **args)
{
	return background.pattern.touches;
}

static long do_help(char **args);

static const struct command basic_commands[] = {
	{ "run", 1, do_run, "STAGE: run it to its count of touches or passes" },
	{ "start", 1, do_start, "STAGE: run it between commands from now on" },
	{ "stop", 0, do_stop, ": stop that, and give its touches" },
	{ "touches", 0, do_touches, ": give its touches so far" },
	{ "help", 0, do_help, ": list the commands" },
	{}
};

static const struct command *const lists[] = {
	basic_commands, memory_commands, task_commands, file_commands, nuisance_commands,
	guest_commands
};

static long do_help(char **args)
{
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct command *c = lists[i]; c->name; c++)
			printf("%s%s%s\n", c->name, c->args ? " " : "", c->help);
	return 0;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		for (const struct command *c = lists[i]; c->name; c++)
			if (!strcmp(c->name, name))
				return c;
	errx(EXIT_USAGE, "unknown command '%s'", name);
}

static long obey(char *line)
{
	const struct command *c = find_command(strsep(&line, " "));
	char *args[MAX_ARGS];

	for (int i = 0; i < c->args; i++) {
		args[i] = strsep(&line, i + 1 < c->args ? " " : "");
		if (!args[i])
			errx(EXIT_USAGE, "usage: %s %s", c->name, c->help);
	}
	return c->run(args);
}

static void work_until_called(void)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };

	while (busy && poll(&input, 1, 0) <= 0) {
		uint64_t start = cycles_now();

		do {
			stage_step(&background, &memory);
		} while (!stage_nap(&background) && cycles_now() - start < CYCLES_PER_LOOK);
	}
}

void answer(long value)
{
	printf("%ld\n", value);
	fflush(stdout);
}

/* A test sends a line only after the last one's answer, so none waits in stdin's buffer. */
void serve(void)
{
	char *line = NULL;
	size_t room = 0;

	while (getline(&line, &room, stdin) > 0) {
		line[strcspn(line, "\n")] = '\0';
		answer(obey(line));
		work_until_called();
	}
	exit(EXIT_SUCCESS);
}

/* Before Linux 6.7 a stack of the usual size may get a huge page, which tests would count. */
static void keep_stacks_small(void)
{
	pthread_attr_t attr;

	if (pthread_attr_init(&attr) || pthread_attr_setstacksize(&attr, STACK_BYTES) ||
	    pthread_setattr_default_np(&attr))
		errx(EXIT_FAILURE, "cannot set the size of stacks");
}

int main(int argc, char **argv)
{
	keep_stacks_small();
	options_parse(argc, argv, usage, &options, &memory);
	if (options.heap || options.workers > 1 || options.progress_ns || options.print ||
	    options.barrier || options.verify)
		errx(EXIT_USAGE, "options that say how to run stages are for wsload alone");
	region_map(&memory);
	region_fill(&memory);
	answer(0);
	serve();
}

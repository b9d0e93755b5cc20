/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of wspuppet share. */
#ifndef HELPERS_PUPPET_H
#define HELPERS_PUPPET_H

#include <err.h>
#include <stdlib.h>

#include "../../tools/lib/args.h"
#include "../../tools/wsload/stage.h"

/**
 * struct command - Something that a puppet can be told to do.
 * @name: the first word of the line
 * @args: the words that follow; the last takes the rest of the line
 * @run: does it and returns the answer, or exits
 * @help: the arguments and the effect, for --help
 */
struct command {
	const char *name;
	int args;
	long (*run)(char **args);
	const char *help;
};

/* Each list ends with an empty entry. */
extern const struct command memory_commands[], task_commands[], file_commands[];
extern const struct command nuisance_commands[], guest_commands[];

extern struct region memory;

/* The result of a system call, or an exit that names the call. */
#define must(call) ({					\
	long result_ = (long)(call);			\
							\
	if (result_ == -1)				\
		err(EXIT_FAILURE, "%s", #call);		\
	result_;					\
})

/**
 * run_stage() - Run a pattern on the memory until its count of touches is reached.
 * @text: the stage, as for wsload; without a count it never ends
 */
void run_stage(char *text);

/**
 * answer() - Finish a command.
 * @value: the result
 */
void answer(long value);

/**
 * serve() - Carry out commands, and exit when there are no more.
 */
_Noreturn void serve(void);

#endif

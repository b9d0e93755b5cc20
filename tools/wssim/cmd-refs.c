// SPDX-License-Identifier: GPL-2.0
/* wssim refs: any input as a reference string. */
#include "options.h"

static bool run(struct options *o, struct report *report)
{
	for (size_t i = 0; i < o->trace.engine.nr_refs && !ferror(stdout); i++) {
		fputs(trace_label(&o->trace, trace_page(&o->trace, i)), stdout);
		fputs(trace_writes(&o->trace, i) ? ":w\n" : "\n", stdout);
	}
	return true;
}

const struct command refs_command = {
	.name = "refs",
	.bit = REFS,
	.summary = "Print the input as a reference string",
	.about = "Print the references as they were understood, one a line: [PID:]PAGE[:w].",
	.examples =
		"  wssim refs --page-size 100 --collapse --string '0100 0432 0101 0102'\n"
		"  wssim refs --generate zipf,pages=500,refs=10k --seed 7 > zipf.txt",
	.run = run,
};

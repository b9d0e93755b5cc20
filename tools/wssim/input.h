/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a trace in any format. */
#ifndef WSSIM_INPUT_H
#define WSSIM_INPUT_H

#include "trace.h"

enum input_format {
	FORMAT_AUTO,
	FORMAT_STRING,
	FORMAT_ADDRESS,
	FORMAT_LACKEY,
	FORMAT_CSV,
	FORMAT_ORACLE,
	FORMAT_RECORDING,
};

/* What users call each format, then NULL. */
extern const char *const input_format_names[];

/**
 * struct input_options - what the user said of the input; all zeroes is "nothing"
 * @format: an enum input_format
 * @radix: of numbers without 0x before them: 10, 16, or 0 to judge by the input
 * @names: every page is a name, whatever it looks like
 * @column: the CSV column of the page or address
 * @op_column: that of "read" or "write"
 * @pid_column: that of the process
 */
struct input_options {
	int format;
	u32 radix;
	bool names;
	const char *column, *op_column, *pid_column;
};

/** input_read() - add all of @file to @trace, or fail(); closes @file */
bool input_read(FILE *file, const struct input_options *options, struct trace *trace);

#endif /* WSSIM_INPUT_H */

/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of the formats share.  Each read_*() returns true, or fails. */
#ifndef WSSIM_READER_H
#define WSSIM_READER_H

#include "filter.h"
#include "input.h"

/**
 * struct reader - one input
 * @file: plain bytes; text is in UTF-8
 * @options: the user's, with what was found out since
 * @trace: where references go
 * @line: the current line, trimmed
 * @room: the size of the memory at @line
 * @line_nr: its number, from 1; or 0 if a failure belongs to no line
 */
struct reader {
	FILE *file;
	struct input_options options;
	struct trace *trace;
	char *line;
	size_t room;
	u64 line_nr;
};

enum access {
	ACCESS_NONE,
	ACCESS_READ,
	ACCESS_WRITE,
};

/** next_line() - move to a line that is not blank; false at the end or on failure */
bool next_line(struct reader *reader);

/** next_words() - the same, with any comment cut off */
bool next_words(struct reader *reader);

/** has_hex_prefix() - does @word begin with 0x? */
bool has_hex_prefix(const char *word);

/** is_number() - is @word all digits of @radix, or 0x and hexadecimal digits? */
bool is_number(const char *word, u32 radix);

/** parse_number() - the value of such a word, or of an exact "12.0"; or fail() */
bool parse_number(const char *word, u32 radix, u64 *value);

/** parse_pid() - a decimal process id, or fail() */
bool parse_pid(const char *word, u32 *pid);

/** access_of() - what a word such as "R", "w", "load" or "store" says */
enum access access_of(const char *word);

/**
 * add_word() - append a reference to whatever a word names, or fail()
 * @reader: the input
 * @pid: the process
 * @word: a name, a page number, or an address
 * @address: a number is an address; also so if it is hexadecimal, or under --page-size
 * @write: whether it writes
 */
bool add_word(struct reader *reader, u32 pid, const char *word, bool address, bool write);

/** read_string() - read a reference string */
bool read_string(struct reader *reader);

/** is_address_line() - is @line, which is overwritten, one of an address trace? */
bool is_address_line(char *line);

/** address_radix() - the radix that the lines of @sample show for bare addresses */
u32 address_radix(struct reader *sample);

/** read_addresses() - read an address trace */
bool read_addresses(struct reader *reader);

/** is_lackey_line() - is @line one that valgrind's lackey writes? */
bool is_lackey_line(const char *line);

/** read_lackey() - read lackey's output */
bool read_lackey(struct reader *reader);

/** is_csv_header() - does @line name a column that we would read? */
bool is_csv_header(const char *line);

/** read_csv() - read a table with a header */
bool read_csv(struct reader *reader);

/** is_oracle() - does @head look like oracleGeneral records? */
bool is_oracle(const struct head *head);

/** read_oracle() - read libCacheSim's oracleGeneral */
bool read_oracle(struct reader *reader);

/** read_recording() - replay what wsctl record wrote */
bool read_recording(struct reader *reader);

#endif /* WSSIM_READER_H */

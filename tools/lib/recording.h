/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Recordings: what wsctl record writes, and wsctl report and wssim read.
 * Documentation/wssim.md gives the format.
 */
#ifndef LIB_RECORDING_H
#define LIB_RECORDING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define REC_MAGIC	"wsclock-recording"
#define REC_VERSION	2

/* Room for a path of 4,095 bytes, and a name of 63, that are all escapes. */
#define REC_PATH_SIZE	16384
#define REC_NAME_SIZE	256

/* Flags of a run, in the order of their letters in the module's pages file. */
#define REC_RESIDENT	0x1
#define REC_DIRTY	0x2
#define REC_FILE	0x4
#define REC_IN_WS	0x8

/**
 * struct rec_header - what holds for a whole recording
 * @version: of the format
 * @page_size: in bytes; a power of two
 * @started: in seconds since 1970
 * @cgroup: its path, escaped as the module escapes it
 */
struct rec_header {
	uint64_t version, page_size, started;
	char cgroup[REC_PATH_SIZE];
};

/**
 * struct rec_process - a row of the module's procs file
 * @pid: its id
 * @cpu_ms: its CPU time
 * @wss_bytes: its working set
 * @resident_bytes: its memory
 * @major_faults: a running count
 * @name: escaped as the module escapes it
 */
struct rec_process {
	uint64_t pid, cpu_ms, wss_bytes, resident_bytes, major_faults;
	char name[REC_NAME_SIZE];
};

/**
 * struct rec_run - a row of the module's pages file
 * @pid: whose pages
 * @start: the address of the first
 * @pages: how many; at least 1
 * @age_ms: the owner's time since their last use
 * @flags: REC_RESIDENT and the rest
 */
struct rec_run {
	uint64_t pid, start, pages, age_ms;
	unsigned int flags;
};

/**
 * struct rec_read - neighbouring pages of unmapped cache
 * @dev: the file's device, as in stat()
 * @ino: and its inode
 * @index: of the first page
 * @pages: how many; at least 1
 * @age_ms: the cgroup's time since their last use
 */
struct rec_read {
	uint64_t dev, ino, index, pages, age_ms;
};

/**
 * struct rec_file - a file's part of the working set
 * @wss_bytes: mapped or read
 * @name: escaped as the module escapes names; the end of one that is longer
 */
struct rec_file {
	uint64_t wss_bytes;
	char name[REC_NAME_SIZE];
};

/**
 * struct rec_point - a row of the module's miss_curve file
 * @size_bytes: a memory size
 * @faults_per_s: the fault rate predicted for it
 */
struct rec_point {
	uint64_t size_bytes, faults_per_s;
};

/**
 * struct rec_sample - one look at the cgroup; starts as all zeroes
 * @time_ms: real time since the recording began; never falls
 * @wss_bytes: the cgroup's working set
 * @resident_bytes: its mapped memory
 * @limit_bytes: its limit, or 0 for none
 * @major_faults: a running count
 * @cache_wss_bytes: its unmapped cache in use; this and the next four are 0 in version 1
 * @cpu_us: a running count of its CPU time
 * @stall_us: and of its time stalled on memory
 * @advised_bytes: the limit that `wsctl size` would advise by now, or 0
 * @confidence: in that, from 0 to 2
 * @processes: its processes
 * @nr_processes: how many
 * @runs: the pages used since the sample before.  A process's first sample may
 *	hold older pages too; their ages then give the order of their last uses.
 * @nr_runs: how many
 * @reads: the same for the cache
 * @nr_reads: how many
 * @files: those that have most of the working set
 * @nr_files: how many
 * @curve: the miss curve, smallest size first; a sample may go without
 * @nr_points: its length
 */
struct rec_sample {
	uint64_t time_ms, wss_bytes, resident_bytes, limit_bytes, major_faults;
	uint64_t cache_wss_bytes, cpu_us, stall_us, advised_bytes, confidence;
	struct rec_process *processes;
	size_t nr_processes;
	struct rec_run *runs;
	size_t nr_runs;
	struct rec_read *reads;
	size_t nr_reads;
	struct rec_file *files;
	size_t nr_files;
	struct rec_point *curve;
	size_t nr_points;
};

/** rec_add_process() - append a copy of @process */
void rec_add_process(struct rec_sample *sample, const struct rec_process *process);

/** rec_add_run() - append a copy of @run */
void rec_add_run(struct rec_sample *sample, const struct rec_run *run);

/** rec_add_read() - append a copy of @read */
void rec_add_read(struct rec_sample *sample, const struct rec_read *read);

/** rec_add_file() - append a copy of @file */
void rec_add_file(struct rec_sample *sample, const struct rec_file *file);

/** rec_add_point() - append a copy of @point */
void rec_add_point(struct rec_sample *sample, const struct rec_point *point);

/** rec_sample_clear() - free what @sample holds, and make it all zeroes */
void rec_sample_clear(struct rec_sample *sample);

/** rec_parse_run() - read "PID START PAGES AGE_MS FLAGS", a row of pages; false if it is not */
bool rec_parse_run(const char *text, struct rec_run *run);

/** rec_parse_read() - read "DEV INO INDEX PAGES AGE_MS"; false if it is not that */
bool rec_parse_read(const char *text, struct rec_read *read);

/** rec_write_header() - begin a recording of the latest version; on failure, false and errno */
bool rec_write_header(FILE *file, const struct rec_header *header);

/** rec_write_sample() - append @sample and flush; false, with errno set, on failure */
bool rec_write_sample(FILE *file, const struct rec_sample *sample);

/**
 * struct rec_reader - a recording being read
 * @header: valid once rec_open() has succeeded
 * @error: why a call failed, with the line's number; otherwise empty
 * @cut_off: the file ended in the middle of a sample, which was dropped
 * @file: private, like the rest
 * @line_nr: lines read
 * @time_ms: the time of the last sample
 * @line: the last line
 */
struct rec_reader {
	struct rec_header header;
	char error[160];
	bool cut_off;
	FILE *file;
	uint64_t line_nr, time_ms;
	char line[REC_PATH_SIZE + 64];
};

/** rec_open() - read the header from @file, which stays the caller's; false on error */
bool rec_open(struct rec_reader *reader, FILE *file);

/**
 * rec_read_sample() - read the next whole sample
 * @reader: an open reader
 * @sample: all zeroes or an earlier sample, which is cleared first
 *
 * Return: 1 for a sample; 0 at the end and -1 on error, both with @sample cleared.
 */
int rec_read_sample(struct rec_reader *reader, struct rec_sample *sample);

#endif /* LIB_RECORDING_H */

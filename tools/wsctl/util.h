/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Errors, memory and small files.
 *
 * A function that fails says why with fail() and returns -1 or NULL.  The
 * reason is kept, not printed, so that a caller may add to it or try another
 * way; main() prints the last one.
 */
#ifndef WSCTL_UTIL_H
#define WSCTL_UTIL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <json-c/json.h>

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#define MIN(a, b)	((a) < (b) ? (a) : (b))
#define MAX(a, b)	((a) > (b) ? (a) : (b))

#define __printf(a, b)	__attribute__((format(printf, a, b)))
#define __cleanup(fn)	__attribute__((cleanup(fn)))

/* A variable marked with one of these is released when its scope ends. */
#define __autofree	__cleanup(release_memory)
#define __autoput	__cleanup(release_json)

static inline void release_memory(void *variable)
{
	free(*(void **)variable);
}

static inline void release_json(struct json_object **variable)
{
	json_object_put(*variable);
}

/** fail() - keep the reason for a failure, leave errno alone, return -1 */
__printf(1, 2) int fail(const char *format, ...);

/** failure() - the last reason given to fail() */
const char *failure(void);

/** note() - tell the user something, on standard error */
__printf(1, 2) void note(const char *format, ...);

/** must() - @pointer, fresh from an allocator; exits if that is NULL */
void *must(void *pointer);

/** grow() - @array of @count items, with room for one more */
void *grow(void *array, size_t count, size_t item_size);

/** strf() - a formatted string, to be freed */
__printf(1, 2) char *strf(const char *format, ...);

/** trim() - @text without the white space around it, cut in place */
char *trim(char *text);

/** has_word() - is @word in the space-separated @list? */
bool has_word(const char *list, const char *word);

/**
 * sys_root() - what stands before every path in /proc, /sys and /run
 *
 * Return: $WSCTL_ROOT, which lets tests supply a tree of their own, or "".
 */
const char *sys_root(void);

/** sys_exists() - does the formatted path exist below sys_root()? */
__printf(1, 2) bool sys_exists(const char *format, ...);

/** sys_inode() - its inode number or 0; sysfs and cgroups never reuse one */
__printf(1, 2) uint64_t sys_inode(const char *format, ...);

/** sys_open() - open the formatted path below sys_root() for reading */
__printf(1, 2) FILE *sys_open(const char *format, ...);

/** sys_read() - the text at that path, less its last newline; to be freed */
__printf(1, 2) char *sys_read(const char *format, ...);

/** sys_write() - write @value to that path in one call; sets errno */
__printf(2, 3) int sys_write(const char *value, const char *format, ...);

/** flush_output() - fail unless all that was written to @out has reached @name */
int flush_output(FILE *out, const char *name);

/**
 * save_file() - write a file whole, or leave the old one
 * @path: where; "-" is standard output
 * @print: writes the contents, and returns 0 or fails
 * @arg: for @print
 *
 * Return: 0 or -1.
 */
int save_file(const char *path, int (*print)(FILE *out, void *arg), void *arg);

#endif /* WSCTL_UTIL_H */

// SPDX-License-Identifier: GPL-2.0
/* Errors, memory and small files. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "text.h"
#include "util.h"

static char *reason;

__printf(1, 0) static char *vstrf(const char *format, va_list args)
{
	char *text;

	return must(vasprintf(&text, format, args) < 0 ? NULL : text);
}

/* In a variadic function: the string that its arguments make. */
#define FORMATTED(format) ({			\
	va_list args;				\
	char *made;				\
						\
	va_start(args, format);			\
	made = vstrf(format, args);		\
	va_end(args);				\
	made;					\
})

int fail(const char *format, ...)
{
	int error = errno;
	char *text = FORMATTED(format);

	free(reason);
	reason = text;
	errno = error;
	return -1;
}

const char *failure(void)
{
	return reason ?: "failed";
}

void note(const char *format, ...)
{
	char *text __autofree = FORMATTED(format);
	char *shown __autofree = text_display(text);

	fprintf(stderr, "wsctl: %s\n", shown);
}

void *must(void *pointer)
{
	if (!pointer) {
		fputs("wsctl: out of memory\n", stderr);
		exit(1);
	}
	return pointer;
}

void *grow(void *array, size_t count, size_t item_size)
{
	/* The room doubles whenever the count is a power of two. */
	if (count & (count - 1))
		return array;
	return must(reallocarray(array, 2 * count + 1, item_size));
}

char *strf(const char *format, ...)
{
	return FORMATTED(format);
}

char *trim(char *text)
{
	size_t len = strlen(text);

	while (len && isspace((unsigned char)text[len - 1]))
		text[--len] = '\0';
	while (isspace((unsigned char)*text))
		text++;
	return text;
}

bool has_word(const char *list, const char *word)
{
	while (*list) {
		size_t len = strcspn(list, " ");

		if (len == strlen(word) && !strncmp(list, word, len))
			return true;
		list += len + strspn(list + len, " ");
	}
	return false;
}

const char *sys_root(void)
{
	return secure_getenv("WSCTL_ROOT") ?: "";
}

bool sys_exists(const char *format, ...)
{
	char *path __autofree = FORMATTED(format);
	char *full __autofree = strf("%s%s", sys_root(), path);

	return !access(full, F_OK);
}

uint64_t sys_inode(const char *format, ...)
{
	char *path __autofree = FORMATTED(format);
	char *full __autofree = strf("%s%s", sys_root(), path);
	struct stat st;

	return stat(full, &st) ? 0 : st.st_ino;
}

static int fail_access(const char *verb, const char *path)
{
	bool need_root = (errno == EACCES || errno == EPERM) && geteuid();

	return fail("cannot %s %s: %m%s", verb, path,
		    need_root ? "; run wsctl as root" : "");
}

FILE *sys_open(const char *format, ...)
{
	char *path __autofree = FORMATTED(format);
	char *full __autofree = strf("%s%s", sys_root(), path);
	FILE *file = fopen(full, "re");

	if (!file)
		fail_access("read", path);
	return file;
}

char *sys_read(const char *format, ...)
{
	char *path __autofree = FORMATTED(format);
	FILE *file = sys_open("%s", path);
	char *text = NULL;
	size_t size = 0;
	ssize_t len;

	if (!file)
		return NULL;
	len = getdelim(&text, &size, '\0', file);
	if (len < 0) {
		free(text);
		text = must(strdup(""));
	} else if (text[len - 1] == '\n') {
		text[len - 1] = '\0';
	}
	if (ferror(file)) {
		fail_access("read", path);
		free(text);
		text = NULL;
	}
	fclose(file);
	return text;
}

int sys_write(const char *value, const char *format, ...)
{
	char *path __autofree = FORMATTED(format);
	char *full __autofree = strf("%s%s", sys_root(), path);
	char *line __autofree = strf("%s\n", value);
	int fd = open(full, O_WRONLY | O_TRUNC | O_CLOEXEC);
	int ret = 0;

	if (fd < 0)
		return fail_access("write", path);
	if (write(fd, line, strlen(line)) < 0)
		ret = fail_access("write", path);
	close(fd);
	return ret;
}

int flush_output(FILE *out, const char *name)
{
	if (fflush(out))
		return fail("cannot write %s: %m", name);
	/* An earlier write has failed, and errno may have changed since. */
	return ferror(out) ? fail("cannot write %s", name) : 0;
}

static int print_to(const char *path, const char *mode,
		    int (*print)(FILE *out, void *arg), void *arg)
{
	FILE *out = fopen(path, mode);
	int ret;

	if (!out)
		return fail("cannot write %s: %m", path);
	ret = print(out, arg) ?: flush_output(out, path);
	if (fclose(out) && !ret)
		ret = fail("cannot write %s: %m", path);
	return ret;
}

int save_file(const char *path, int (*print)(FILE *out, void *arg), void *arg)
{
	char *draft __autofree = strf("%s.%d.tmp", path, getpid());
	struct stat st;
	int ret;

	if (!strcmp(path, "-"))
		return print(stdout, arg);
	/* Renaming would replace a device, a pipe or a link, not fill it. */
	if (!lstat(path, &st) && !S_ISREG(st.st_mode))
		return print_to(path, "we", print, arg);

	ret = print_to(draft, "wxe", print, arg);
	if (!ret && rename(draft, path))
		ret = fail("cannot write %s: %m", path);
	if (ret)
		unlink(draft);
	return ret;
}

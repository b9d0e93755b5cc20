// SPDX-License-Identifier: GPL-2.0
/*
 * Which files a cgroup's working set is in.
 *
 * The module knows a file only by device and inode.  Its name is learnt while some process
 * of the cgroup maps it or has it open.
 */
#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "inuse.h"

#define MAX_FILES 32

static char *key_of(uint64_t dev, uint64_t ino)
{
	return strf("%" PRIu64 ":%" PRIu64, dev, ino);
}

static struct json_object *file_at(struct in_use *use, const char *key)
{
	use->files = use->files ?: data_object();
	if (!data_get(use->files, key)) {
		data_set(use->files, key, data_object());
		data_set_text(data_get(use->files, key), "key", key);
	}
	return data_get(use->files, key);
}

static void learn(struct in_use *use, const char *key, const char *name)
{
	use->names = use->names ?: data_object();
	data_set_text(use->names, key, name);
}

static void add_map(struct in_use *use, const char *line)
{
	char *key __autofree = NULL;
	uint64_t start, end, ino;
	unsigned int major, minor;
	struct json_object *map;
	int name = 0;

	if (sscanf(line, "%" SCNx64 "-%" SCNx64 " %*s %*s %x:%x %" SCNu64 " %n", &start, &end,
		   &major, &minor, &ino, &name) != 5 ||
	    !ino)
		return;
	key = key_of(makedev(major, minor), ino);
	learn(use, key, line + name);
	map = data_append(use->maps);
	data_set_number(map, "start", start);
	data_set_number(map, "end", end);
	data_set(map, "file", json_object_get(file_at(use, key)));
}

static void begin_process(struct in_use *use, uint64_t pid)
{
	char *text __autofree = sys_read("/proc/%" PRIu64 "/maps", pid);
	char *rest = text, *line;

	use->pids = use->pids ?: data_array();
	data_set_number(data_append(use->pids), "pid", pid);
	json_object_put(use->maps);
	use->maps = data_array();
	use->at = 0;
	while ((line = strsep(&rest, "\n")))
		add_map(use, line);
}

/* Processes mostly use the same parts of a file, so their counts are not added up. */
static void add_mapped(struct json_object *file, uint64_t pid, uint64_t bytes)
{
	if (data_number(file, "pid") == pid)
		bytes += data_number(file, "by_pid");
	data_set_number(file, "pid", pid);
	data_set_number(file, "by_pid", bytes);
	data_set_number(file, "mapped", MAX(data_number(file, "mapped"), bytes));
}

void in_use_run(struct in_use *use, const struct rec_run *run)
{
	uint64_t end = run->start + run->pages * getpagesize();
	struct json_object *map;

	if (!run->pages)
		begin_process(use, run->pid);
	if (!(run->flags & REC_FILE) || !(run->flags & REC_IN_WS))
		return;
	while ((map = data_item(use->maps, use->at)) && data_number(map, "end") <= run->start)
		use->at++;
	for (size_t i = use->at; (map = data_item(use->maps, i)) && data_number(map, "start") < end;
	     i++)
		add_mapped(data_get(map, "file"), run->pid,
			   MIN(end, data_number(map, "end")) - MAX(run->start, data_number(map, "start")));
}

void in_use_read(struct in_use *use, const struct rec_read *read)
{
	char *key __autofree = key_of(read->dev, read->ino);
	struct json_object *file = file_at(use, key);

	data_set_number(file, "read", data_number(file, "read") + read->pages * getpagesize());
}

static void learn_descriptor(struct in_use *use, int dir, const char *fd)
{
	char *key __autofree = NULL;
	char name[PATH_MAX] = "";
	struct stat st;

	if (fstatat(dir, fd, &st, 0) || !S_ISREG(st.st_mode))
		return;
	key = key_of(st.st_dev, st.st_ino);
	if (data_get(use->files, key) && readlinkat(dir, fd, name, sizeof(name) - 1) > 0)
		learn(use, key, name);
}

static void learn_open_files(struct in_use *use)
{
	struct json_object *process;

	for_each_item(process, use->pids) {
		char *path __autofree = strf("%s/proc/%s/fd", sys_root(), data_text(process, "pid"));
		DIR *fds = opendir(path);
		struct dirent *entry;

		while (fds && (entry = readdir(fds)))
			learn_descriptor(use, dirfd(fds), entry->d_name);
		if (fds)
			closedir(fds);
	}
}

static void add_file(struct in_use *use, struct json_object *file, struct rec_sample *sample)
{
	char *name __autofree = text_display(data_text(use->names, data_text(file, "key")));
	struct rec_file row = { .wss_bytes = data_number(file, "bytes") };
	char *ino;
	dev_t dev = strtoull(data_text(file, "key"), &ino, 10);

	if (*name)
		snprintf(row.name, sizeof(row.name), "%s",
			 name + strlen(name) - MIN(strlen(name), sizeof(row.name) - 1));
	else
		snprintf(row.name, sizeof(row.name), "inode %s on %u:%u", ino + 1, major(dev),
			 minor(dev));
	rec_add_file(sample, &row);
}

static int by_bytes(const void *a, const void *b)
{
	return data_compare(b, a, "bytes");
}

void in_use_finish(struct in_use *use, struct rec_sample *sample)
{
	struct json_object *all __autoput = data_array();
	struct json_object *names, *file;
	bool asked = false;

	use->files = use->files ?: data_object();
	json_object_object_foreach(use->files, key, each) {
		(void)key;
		data_set_number(each, "bytes", data_number(each, "mapped") + data_number(each, "read"));
		if (data_number(each, "bytes"))
			json_object_array_add(all, json_object_get(each));
	}
	json_object_array_sort(all, by_bytes);
	for (size_t i = 0; i < MAX_FILES && (file = data_item(all, i)); i++) {
		if (!asked && !data_get(use->names, data_text(file, "key"))) {
			learn_open_files(use);
			asked = true;
		}
		add_file(use, file, sample);
	}

	names = json_object_get(use->names);
	in_use_free(use);
	use->names = names;
}

void in_use_free(struct in_use *use)
{
	json_object_put(use->names);
	json_object_put(use->files);
	json_object_put(use->pids);
	json_object_put(use->maps);
	*use = (struct in_use){};
}

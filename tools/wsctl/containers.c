// SPDX-License-Identifier: GPL-2.0
/*
 * The names by which people know the cgroups of containers and pods.
 *
 * Every runtime puts the id in the cgroup's name.  Docker and Podman are asked for the
 * names that go with those, since they keep them wherever they are configured to.  The
 * kubelet shows them in the names of its logs, which takes neither credentials nor a network.
 */
#include <dirent.h>
#include <string.h>

#include "containers.h"

#define HEX		"0123456789abcdef"
#define ID_LENGTH	64
#define MIN_ID_LENGTH	4
#define MIN_UID_LENGTH	32

#define ASK(runtime) \
	"timeout 20 " runtime " ps --all --no-trunc --format '{{.ID}} {{.Names}}' 2>/dev/null </dev/null"

/* What has been learnt, by the id of a container or a pod.  Null for one that has no name. */
static struct json_object *known;

static struct json_object *learn(const char *id, const char *name)
{
	struct json_object *item = data_object();

	data_set_text(item, "name", name);
	data_set(known, id, item);
	return item;
}

static void ask(const char *command)
{
	FILE *answer = popen(command, "re");
	char id[ID_LENGTH + 1], name[256], line[512];

	while (answer && fgets(line, sizeof(line), answer))
		if (sscanf(line, "%64s %255[^,\n]", id, name) == 2)
			learn(id, name);
	if (answer)
		pclose(answer);
}

/* None of these names may hold an underscore. */
static void read_log_name(char *entry, bool of_pod)
{
	char *name __autofree = NULL;
	char *first = strsep(&entry, "_"), *second = strsep(&entry, "_");
	char *id = entry && !of_pod ? strrchr(entry, '-') : entry;
	const char *namespace = of_pod ? first : second, *pod = of_pod ? second : first;
	struct json_object *item;

	if (!id)
		return;
	if (!of_pod) {
		*id++ = '\0';
		id[strspn(id, HEX)] = '\0';
	}
	name = strf("%s/%s%s%s", namespace, pod, of_pod ? "" : "/", of_pod ? "" : entry);
	item = learn(id, name);
	data_set_text(item, "namespace", namespace);
	data_set_text(item, "pod", pod);
	if (!of_pod)
		data_set_text(item, "container", entry);
}

/* pods/NAMESPACE_POD_UID, or containers/POD_NAMESPACE_CONTAINER-ID.log */
static void read_logs(bool of_pods)
{
	char *path __autofree = strf("%s/var/log/%s", sys_root(), of_pods ? "pods" : "containers");
	DIR *logs = opendir(path);
	struct dirent *entry;

	while (logs && (entry = readdir(logs)))
		read_log_name(entry->d_name, of_pods);
	if (logs)
		closedir(logs);
}

/* ID or RUNTIME-ID, and under systemd .scope; the runtime's monitor is not the container. */
static char *container_id(const char *leaf)
{
	const char *id = strrchr(leaf, '-') ? strrchr(leaf, '-') + 1 : leaf;

	if (strspn(id, HEX) != ID_LENGTH || (id[ID_LENGTH] && strcmp(id + ID_LENGTH, ".scope")) ||
	    strstr(leaf, "conmon-"))
		return NULL;
	return checked(strndup(id, ID_LENGTH));
}

/* podUID, or under systemd kubepods-CLASS-podUID.slice, with underscores for its dashes. */
static char *pod_uid(const char *leaf)
{
	const char *at = strncmp(leaf, "pod", 3) ? strstr(leaf, "-pod") : leaf;
	char *uid;

	if (!at)
		return NULL;
	at += strlen(at == leaf ? "pod" : "-pod");
	if (strspn(at, HEX "-_") < MIN_UID_LENGTH)
		return NULL;
	uid = checked(strndup(at, strspn(at, HEX "-_")));
	for (char *dash = uid; (dash = strchr(dash, '_'));)
		*dash = '-';
	return uid;
}

/* Only the runtime that made the cgroup is asked: calling Docker would start its daemon. */
static void inquire(const char *path, const char *id, bool is_pod)
{
	if (strstr(path, "kubepods")) {
		read_logs(is_pod);
		return;
	}
	data_set(known, id, NULL);
	if (strstr(path, "libpod-"))
		ask(ASK("podman"));
	else if (strstr(path, "docker"))
		ask(ASK("docker"));
}

struct json_object *container_at(const char *path)
{
	char *container __autofree = container_id(strrchr(path, '/') + 1);
	char *pod __autofree = strstr(path, "kubepods") ? pod_uid(strrchr(path, '/') + 1) : NULL;
	const char *id = container ?: pod;
	struct json_object *item = NULL, *copy = NULL;

	if (!id)
		return NULL;
	known = known ?: data_object();
	if (!json_object_object_get_ex(known, id, NULL))
		inquire(path, id, !container);
	json_object_object_get_ex(known, id, &item);
	if (!item || json_object_deep_copy(item, &copy, NULL))
		copy = data_object();
	data_set_text(copy, "id", id);
	return copy;
}

void containers_forget(void)
{
	json_object_put(known);
	known = NULL;
}

/**
 * struct search - for one container
 * @name: what was typed
 * @found: those that it names [0], and those whose ids start with it [1]
 */
struct search {
	const char *name;
	struct json_object *found[2];
};

static bool compare(const struct cgroup *cg, void *arg)
{
	struct json_object *item __autoput = container_at(cg->path);
	struct search *search = arg;
	size_t length = strlen(search->name);
	bool named = !strcmp(data_text(item, "name"), search->name);

	if (named ||
	    (length >= MIN_ID_LENGTH && !strncmp(data_text(item, "id"), search->name, length)))
		data_set_text(data_append(search->found[!named]), "path", cg->path);
	return true;
}

int container_find(const char *name, struct cgroup *cg)
{
	struct json_object *by_name __autoput = data_array();
	struct json_object *by_id __autoput = data_array();
	struct json_object *found;
	struct cgroup top;

	if (cgroup_at("/", &top))
		return -1;
	cgroup_walk(&top, compare, &(struct search){ name, { by_name, by_id } });
	found = data_item(by_name, 0) ? by_name : by_id;
	if (data_item(found, 1))
		return error_set("'%s' could be %s or %s; name one of those", name,
				 data_text(data_item(found, 0), "path"),
				 data_text(data_item(found, 1), "path"));
	if (!data_item(found, 0))
		return 0;
	return cgroup_at(data_text(data_item(found, 0), "path"), cg) ?: 1;
}

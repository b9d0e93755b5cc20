// SPDX-License-Identifier: GPL-2.0
/*
 * The configuration file of `wsctl apply`:
 *
 *	version = 2
 *
 *	[redis-server.service]
 *	trim = on		# a comment
 *
 *	[web-*]
 *	priority = 200
 *
 * Version 1 has no patterns, priority or exempt, so a "*" there is part of a name.
 *
 * inih is not used because it silently cuts a section's name at 49 bytes,
 * which many cgroup paths exceed.
 */
#include <iconv.h>
#include <string.h>

#include "../lib/text.h"
#include "config.h"
#include "settings.h"

#define UTF8_BOM	"\xef\xbb\xbf"
#define NO_BREAK_SPACE	"\xc2\xa0"
/* Four times as many as can be attached at once. */
#define MAX_SECTIONS	1024

struct parser {
	struct json_object *sections, *section;
	unsigned int line, version;
};

static char *from_utf16(const char *bytes, size_t *size)
{
	iconv_t converter = iconv_open("UTF-8", "UTF-16");
	size_t left = *size, room = 2 * *size;
	char *text = zeroed(room + 1, 1);
	char *in = (char *)bytes, *out = text;

	if (converter != (iconv_t)-1) {
		iconv(converter, &in, &left, &out, &room);
		iconv_close(converter);
	}
	if (left) {
		free(text);
		return NULL;
	}
	*size = out - text;
	return text;
}

static char *decode(const char *bytes, size_t size)
{
	char *text;

	if (size >= 2 && (!memcmp(bytes, "\xff\xfe", 2) ||
			  !memcmp(bytes, "\xfe\xff", 2)))
		text = from_utf16(bytes, &size);
	else
		text = checked(strndup(bytes, size));
	if (text && strlen(text) == size)
		return text;
	free(text);
	error_set("line 1: this is not text in a known encoding; save it as UTF-8");
	return NULL;
}

/* Cuts the next line, which may end in LF, CR LF or CR. */
static char *next_line(char **rest)
{
	char *end = *rest ? strpbrk(*rest, "\r\n") : NULL;
	bool pair = end && end[0] == '\r' && end[1] == '\n';
	char *line = strsep(rest, "\r\n");

	if (pair)
		++*rest;
	return line;
}

static bool is_comment(const char *text)
{
	return *text == '#' || *text == ';';
}

/* A cgroup's name may hold anything, so the first "]" need not close it. */
static char *closing_bracket(char *text)
{
	while ((text = strchr(text + 1, ']'))) {
		const char *after = text + 1 + strspn(text + 1, " \t");

		if (!*after || is_comment(after))
			break;
	}
	return text;
}

static int parse_section(struct parser *parser, char *text)
{
	char *end = closing_bracket(text);
	struct json_object *section;
	const char *name;

	if (!end)
		return error_set("expected [CGROUP] alone on its line");
	*end = '\0';
	name = trim(text + 1);
	if (!*name)
		return error_set("the section names no cgroup");
	if (!text_is_utf8(name))
		return error_set("'%s' is not UTF-8; save the file as UTF-8", name);
	for_each_item(section, parser->sections)
		if (!strcmp(data_text(section, "cgroup"), name))
			return error_set("[%s] is already on line %s", name,
					 data_text(section, "line"));
	if (data_item(parser->sections, MAX_SECTIONS - 1))
		return error_set("there are more than %d sections", MAX_SECTIONS);

	section = data_append(parser->sections);
	parser->section = section;
	data_set_text(section, "cgroup", name);
	data_set_number(section, "line", parser->line);
	if (parser->version > 1 && strpbrk(name, "*?["))
		data_set(section, "pattern", json_object_new_boolean(true));
	data_set(section, "settings", data_object());
	return 0;
}

static char *unquote(char *value)
{
	size_t len = strlen(value);

	if (len < 2 || !strchr("\"'", *value) || value[len - 1] != *value)
		return value;
	value[len - 1] = '\0';
	return value + 1;
}

static int parse_version(struct parser *parser, const char *value)
{
	if (parser->version)
		return error_set("the version is given twice");
	if (*value < '1' || *value > '0' + CONFIG_VERSION || value[1])
		return error_set("version '%s' is unknown; this wsctl reads versions 1 to %d",
				 value, CONFIG_VERSION);
	parser->version = *value - '0';
	return 0;
}

static int fail_unversioned(void)
{
	return error_set("the file must start with 'version = 1' or 'version = %d'",
			 CONFIG_VERSION);
}

static int add_setting(struct parser *parser, const char *key, const char *value)
{
	struct json_object *settings = data_get(parser->section, "settings");
	bool standing = settings_is_standing(key);

	if (standing && parser->version == 1)
		return error_set("'%s' needs 'version = 2'", key);
	if (json_object_object_length(settings) && standing != !!data_get(parser->section, "child"))
		return error_set("priority and exempt are for cgroups below an attached one, and the other keys for attached ones; a section cannot have both");
	if (!standing)
		return settings_add(settings, key, value);
	data_set(parser->section, "child", json_object_new_boolean(true));
	return settings_add_standing(settings, key, value);
}

static int parse_pair(struct parser *parser, char *text)
{
	char *key, *value;

	text[strcspn(text, "#;")] = '\0';
	value = strchr(text, '=');
	if (!value)
		return error_set("expected KEY = VALUE or [CGROUP], not '%s'", text);
	*value++ = '\0';
	value = unquote(trim(value));
	key = trim(text);

	if (!strcasecmp(key, "version"))
		return parse_version(parser, value);
	if (!parser->version)
		return fail_unversioned();
	if (!parser->section)
		return error_set("'%s' needs a [CGROUP] line above it", key);
	return add_setting(parser, key, value);
}

static int parse_line(struct parser *parser, char *text)
{
	/* Text pasted from a web page has these where spaces seem to be. */
	for (char *at = text; (at = strstr(at, NO_BREAK_SPACE));)
		memset(at, ' ', strlen(NO_BREAK_SPACE));
	if (!strncmp(text, UTF8_BOM, strlen(UTF8_BOM)))
		text += strlen(UTF8_BOM);

	text = trim(text);
	if (!*text || is_comment(text))
		return 0;
	if (*text != '[')
		return parse_pair(parser, text);
	if (!parser->version)
		return fail_unversioned();
	return parse_section(parser, text);
}

struct json_object *config_parse(const char *bytes, size_t size)
{
	char *text __autofree = decode(bytes, size);
	struct parser parser = {};
	struct json_object *section;
	char *rest = text, *line;
	int ret = 0;

	if (!text)
		return NULL;
	parser.sections = data_array();
	while (!ret && (line = next_line(&rest))) {
		parser.line++;
		ret = parse_line(&parser, line);
	}
	if (!ret && !parser.version)
		ret = fail_unversioned();
	if (ret) {
		error_set("line %u: %s", parser.line, failure());
		json_object_put(parser.sections);
		return NULL;
	}
	for_each_item(section, parser.sections)
		if (!data_get(section, "child"))
			settings_default(data_get(section, "settings"));
	return parser.sections;
}

struct json_object *config_load(const char *path)
{
	char *bytes __autofree = checked(malloc(CONFIG_MAX_SIZE + 1));
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	struct json_object *sections = NULL;
	size_t size = file ? fread(bytes, 1, CONFIG_MAX_SIZE + 1, file) : 0;

	if (!file || ferror(file))
		error_set("%m");
	else if (size > CONFIG_MAX_SIZE)
		error_set("the file is larger than 1 MiB");
	else
		sections = config_parse(bytes, size);
	if (!sections)
		error_set("%s: %s", path, failure());
	if (file && file != stdin)
		fclose(file);
	return sections;
}

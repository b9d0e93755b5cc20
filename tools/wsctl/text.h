/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Names of cgroups and processes are any bytes that their owners like.  They
 * are kept as they are, and made harmless here on their way out.
 */
#ifndef WSCTL_TEXT_H
#define WSCTL_TEXT_H

#include <stdbool.h>
#include <stdio.h>

/** text_unescape() - undo the kernel's three-digit octal escapes in place */
char *text_unescape(char *text);

/** text_is_utf8() - is all of @text valid UTF-8? */
bool text_is_utf8(const char *text);

/**
 * text_display() - text that is safe on a terminal
 * @text: any bytes
 *
 * Control characters, invalid UTF-8 and a backslash that could be taken for
 * an escape become octal escapes, so different names never look the same.
 *
 * Return: valid UTF-8 on one line, to be freed.
 */
char *text_display(const char *text);

/** text_html() - print text_display() as HTML content or an attribute */
void text_html(FILE *out, const char *text);

/** text_label() - print text_display() as a Prometheus label's value */
void text_label(FILE *out, const char *text);

/** text_json() - @text as a quoted JSON string in ASCII, to be freed */
char *text_json(const char *text);

#endif /* WSCTL_TEXT_H */

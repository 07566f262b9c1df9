/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_UTIL_H
#define PANELCTL_UTIL_H

#include <stdbool.h>
#include <stdlib.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define __printf(fmt, first)	__attribute__((__format__(printf, fmt, first)))

/* These exit when memory runs out. panelctl is short-lived, so small strings are never freed. */
void *allocate(size_t count, size_t size);
__printf(1, 2) char *format(const char *fmt, ...);

/* The whole file and a NUL, or NULL with errno set: EFBIG past @limit bytes. */
char *read_file(const char *path, size_t limit, size_t *size);
/* The first line of a sysfs file, or "" if it cannot be read. */
const char *read_attribute(const char *folder, const char *name);
/* Write a sysfs file. False, with errno set, if that fails. */
bool write_attribute(const char *folder, const char *name, const char *text);
/* The last part of the path that a link leads to, or "" if there is no link. */
const char *link_name(const char *folder, const char *name);
/* The paths that match a shell pattern, sorted and ended by NULL. */
char **find_paths(const char *pattern);
bool same_file(const char *a, const char *b);

double now_s(void);
/* From now on, SIGINT, SIGTERM and SIGHUP only make keep_going() false. */
void catch_signals(void);
bool keep_going(void);
/* Sleep, or return early after a caught signal. 0 seconds means no limit. */
void rest(double seconds);

#endif

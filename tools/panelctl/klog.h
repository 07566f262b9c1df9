/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_KLOG_H
#define PANELCTL_KLOG_H

/* Enough to show why something failed */
#define KLOG_FEW	6

/*
 * The kernel's last @limit messages that contain @text and are at least as severe as @level
 * (LOG_ERR and so on), one a line. "" if there are none; NULL if the log cannot be read.
 */
const char *klog_search(const char *text, int level, unsigned int limit);

#endif

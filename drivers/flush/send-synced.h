/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_SEND_SYNCED_H
#define SDBI_FLUSH_SEND_SYNCED_H

#include <linux/types.h>

struct sdbi_sender;

bool sdbi_send_synced(struct sdbi_sender *sender, bool arm_event);

#endif

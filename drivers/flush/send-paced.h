/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_SEND_PACED_H
#define SDBI_FLUSH_SEND_PACED_H

#include <linux/types.h>

struct sdbi_sender;

void sdbi_send_paced(struct sdbi_sender *sender, bool arm_event);

#endif

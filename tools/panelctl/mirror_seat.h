/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_SEAT_H
#define PANELCTL_MIRROR_SEAT_H

/* Take a card off its seat until the program ends. */
void seat_leave(unsigned int minor);

#endif

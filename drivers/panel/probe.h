/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_PROBE_H
#define SDBI_PANEL_PROBE_H

struct sdbi_bus;
struct sdbi_panel;
struct sdbi_properties;

int sdbi_panel_probe(struct sdbi_panel *panel, const struct sdbi_properties *props,
		     struct sdbi_bus *bus);

#endif

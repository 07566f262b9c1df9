// SPDX-License-Identifier: GPL-2.0-or-later
/* The device tree and the bus: properties that are ignored, and why there is no device. */

#include <stdio.h>
#include <string.h>

#include "devicetree.h"
#include "doctor.h"

static const struct {
	const char *theirs, *ours;
} foreign[] = {
#define SDBI_FOREIGN(theirs, ours) { theirs, ours }
#include "../../drivers/panel/foreign-table.h"
#undef SDBI_FOREIGN
};

void doctor_check_properties(struct doctor *doctor, const char *node)
{
	for (size_t i = 0; i < ARRAY_SIZE(foreign); i++) {
		const char *theirs = foreign[i].theirs, *ours = foreign[i].ours;

		if (!dt_has(node, theirs))
			continue;

		if (!ours)
			doctor_note("The property %s is another driver's, and not needed.", theirs);
		else if (dt_has(node, ours))
			doctor_note("The property %s is ignored; %s is in force.", theirs, ours);
		else
			doctor_problem(doctor,
				       "The property %s is another driver's, and is ignored.\n"
				       "Use %s in its place, as device-tree.md describes.",
				       theirs, ours);
	}
}

void doctor_explain_no_node(struct doctor *doctor, bool has_config)
{
	if (!has_config)
		doctor_problem(doctor, "No overlay: the device tree has no panel for this driver.\n"
			       "Add one as install.md says under \"Other boards\", and reboot.");
	else if (!doctor->problems)
		doctor_problem(doctor, "The firmware has not loaded an overlay for the panel.\n"
			       "Reboot. If you have, 'sudo vclog --msg' shows the firmware's reason.");

	for (char **device = find_paths("/sys/bus/spi/devices/*"); *device; device++) {
		const char *driver = link_name(*device, "driver");

		if (!strncmp(driver, "fb_", strlen("fb_")) || strstr(driver, "mipi-dbi"))
			doctor_note("%s is run by %s. Remove its overlay if that is this panel.",
				    basename(*device), driver);
	}
	doctor_check_module(doctor);
}

static void explain_chip_select(struct doctor *doctor, const char *node, const char *controller)
{
	uint32_t select = dt_u32(node, "reg", 0);
	const char *rival = *find_paths(format("%s/%s.%u", controller, basename(controller),
					       select));

	if (rival)
		doctor_problem(doctor, "The panel's chip select, %s, is taken by %s.\n"
			       "Remove the overlay that adds it, or put the panel's line after that one.\n"
			       "If the panel is on another chip select, say so, as in spi0-1.",
			       basename(rival), read_attribute(rival, "of_node/compatible"));
	else
		doctor_problem(doctor, "%s refused the panel on chip select %u.\n"
			       "Check that the bus has this chip select and SPI mode; 'sudo dmesg | grep spi' says more.",
			       basename(controller), select);
}

void doctor_explain_no_device(struct doctor *doctor, const char *node)
{
	char *bus = format("%.*s", (int)(strrchr(node, '/') - node), node);
	const char *controller = dt_device(bus, "/sys/class/spi_master/*");

	if (!dt_enabled(node))
		doctor_problem(doctor, "The panel's node is disabled.\n"
			       "Give it status = \"okay\", and reboot.");
	else if (!dt_enabled(bus))
		doctor_problem(doctor, "SPI is off: %s is disabled.\n"
			       "Remove dtparam=spi=off from config.txt, or give the bus status = \"okay\".",
			       bus + strlen(DT_ROOT));
	else if (!controller)
		doctor_problem(doctor, "SPI is off: no driver runs %s.\n"
			       "Look for a blacklist in /etc/modprobe.d, and in 'sudo dmesg' for a pin that is taken.",
			       bus + strlen(DT_ROOT));
	else
		explain_chip_select(doctor, node, controller);

	doctor_check_module(doctor);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Why a panel that the driver runs is dark, slow or tears: TE, the bus, output and backlight. */

#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "devicetree.h"
#include "doctor.h"
#include "klog.h"

/* The coarsest SPI clock of any Raspberry Pi: the Pi 5 divides this by an even number. */
#define COARSE_SOURCE_HZ	200e6
/* What the pauses between transfers leave of the clock, at the least */
#define BUS_EFFICIENCY		0.9

static void check_te(struct doctor *doctor, const struct panel *panel, const struct stats *stats)
{
	const char *log;

	if (!dt_has(panel->node, "te-gpios"))
		return;
	if (!strcmp(stats_word(stats, "sync"), "te")) {
		doctor_ok("TE works.");
		return;
	}

	log = klog_search(format(" %s: ", panel->name), LOG_WARNING, KLOG_FEW);
	doctor_problem(doctor, "TE is silent or unusable, so the picture may tear.\n%s%s",
		       log ?: "", "Check the wire and te-gpio=. If there is no TE pin, add no-te.");
}

static void check_bus_speed(struct doctor *doctor, const struct panel *panel,
			    const struct stats *stats)
{
	double asked_hz = dt_u32(panel->node, "spi-max-frequency", 0);
	double measured_hz = stats_number(stats, "bus_bps");
	double rounded_hz;

	if (!asked_hz)
		return;
	if (strstr(stats_word(stats, "bus"), "3line"))
		measured_hz *= 9.0 / 8;

	/* Rounding the clock down adds less than 2 to the divisor, and is no fault. */
	rounded_hz = COARSE_SOURCE_HZ / (COARSE_SOURCE_HZ / asked_hz + 2);
	if (measured_hz >= rounded_hz * BUS_EFFICIENCY) {
		doctor_ok("The bus delivers %.1f of the %g MHz asked for.", measured_hz / 1e6,
			  asked_hz / 1e6);
		return;
	}

	doctor_problem(doctor, "The bus delivers only %.1f of the %g MHz asked for.\n"
		       "On a Raspberry Pi 0 to 4 the SPI clock falls with an idle core clock.\n"
		       "Put core_freq_fixed=1 in config.txt, and reboot; firmware up to April 2024\n"
		       "needs core_freq_min instead. If it is there, check 'vcgencmd get_throttled'.\n"
		       "On other boards, ask for a speed that SPI reaches.",
		       measured_hz / 1e6, asked_hz / 1e6);
}

static void check_sda_readback(const struct panel *panel, const struct stats *stats)
{
	const char *log;

	if (!dt_has(panel->node, "sitronix,sda-readback"))
		return;

	if (!stats_number(stats, "readable")) {
		log = klog_search(format(" %s: sitronix,sda-readback", panel->name), LOG_INFO,
				  KLOG_FEW);
		doctor_note("Read-back over SDA does not work, so only TE can stop tearing.\n%s%s",
			    log ?: "", "It needs CS, SDA wired straight to MOSI, and a Pi 0 to 4.");
	} else if (!strcmp(stats_word(stats, "sync"), "timer")) {
		doctor_note("The panel answers over SDA, but its scan cannot be followed.\n"
			    "The picture may tear. Wire TE if the board has that pin.");
	} else {
		doctor_ok("Read-back over SDA works.");
	}
}

static void check_statistics(struct doctor *doctor, const struct panel *panel)
{
	struct stats stats = stats_read(panel);

	if (!stats.text) {
		doctor_note("TE, bus speed and bus errors were not checked:\n%s", stats_advice());
		return;
	}

	/* With plain, the driver follows neither. */
	if (!dt_has(panel->node, "sitronix,plain")) {
		check_te(doctor, panel, &stats);
		check_sda_readback(panel, &stats);
	}
	check_bus_speed(doctor, panel, &stats);
	if (stats_number(&stats, "errors"))
		doctor_problem(doctor, "Bus errors or self-resets since boot: %s.\n"
			       "'sudo dmesg' says which. Try a lower speed=, and check the panel's supply.",
			       stats_word(&stats, "errors"));
}

static bool output_is_on(const struct panel *panel)
{
	return !strcmp(read_attribute(panel->connector, "enabled"), "enabled") &&
	       !strcmp(read_attribute(panel->connector, "dpms"), "On");
}

static void check_backlight(struct doctor *doctor, const struct panel *panel)
{
	const char *light = panel->backlight;

	if (access(light, F_OK))
		doctor_note("The driver controls no backlight.\n"
			    "If the glass is unlit, add backlight-gpio=, or wire BL to 3.3 V.");
	else if (!atoi(read_attribute(light, "brightness")))
		doctor_problem(doctor, "The backlight is off: its brightness is 0.\n"
			       "Run 'panelctl brightness 100%s'.", doctor_device_option(panel));
	else if (atoi(read_attribute(light, "bl_power")))
		doctor_problem(doctor, "The backlight is off: a program has set its bl_power.\n"
			       "Run 'panelctl on%s'.", doctor_device_option(panel));
	else
		doctor_ok("The backlight is on.");
}

static void check_names(const struct panel *panel)
{
	const char *card = format("/dev/dri/" DRIVER_NAME "-%s", panel->name);
	bool has_name = same_file(card, panel->card);

	doctor_ok("The driver runs %s as %s.", panel->name, has_name ? card : panel->card);
	if (!has_name && !access("/run/udev/control", F_OK))
		doctor_note("The panel lacks its stable names, such as %s.\n"
			    "'sudo make install' installs their udev rules. Then reboot.", card);
}

void doctor_check_running(struct doctor *doctor, const struct panel *panel)
{
	const char *unchecked = "TE, the bus and the backlight were not checked while it is off.";

	check_names(panel);

	if (atoi(read_attribute(panel->device, "standby"))) {
		doctor_problem(doctor, "The panel has been switched off, as by 'panelctl off'.\n"
			       "Run 'panelctl on%s'.\n%s", doctor_device_option(panel), unchecked);
	} else if (output_is_on(panel)) {
		check_statistics(doctor, panel);
		check_backlight(doctor, panel);
	} else if (doctor->mirrors) {
		doctor_note("The output is off, as it is when the mirror has nothing to show.\n%s",
			    unchecked);
	} else {
		doctor_problem(doctor, "The output is switched off, and any backlight with it.\n"
			       "A screen saver or a program has blanked it, or the desktop has disabled it.\n"
			       "Press a key, or enable the SPI output in the desktop's screen settings.\n%s",
			       unchecked);
	}
	doctor_check_console(doctor, panel);
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* Why the driver does not run a device that exists: the module, and its probe. */

#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <syslog.h>
#include <unistd.h>

#include "doctor.h"
#include "klog.h"
#include "panelctl.h"

#define INDEX_LIMIT	(16 << 20)

static bool module_is_loaded(void)
{
	return *find_paths("/sys/bus/*/drivers/" DRIVER_NAME);
}

bool doctor_check_module(struct doctor *doctor)
{
	struct utsname system;
	const char *folder;
	char *index;
	bool built;

	uname(&system);
	folder = format("/lib/modules/%s", system.release);
	index = read_file(format("%s/modules.dep", folder), INDEX_LIMIT, NULL);
	built = module_is_loaded() || (index && strstr(index, DRIVER_NAME ".ko"));
	free(index);

	if (built)
		doctor_ok("The module is built for kernel %s.", system.release);
	else if (access(format("%s/build/Makefile", folder), F_OK))
		doctor_problem(doctor, "The module is not built for kernel %s.\n"
			       "That kernel's headers are missing.\n"
			       "Run 'sudo apt install linux-headers-%s', then 'sudo dkms autoinstall'.",
			       system.release, system.release);
	else
		doctor_problem(doctor, "The module is not built for kernel %s.\n"
			       "Run 'sudo dkms autoinstall', or 'sudo make install' in the newest source.",
			       system.release);

	return built;
}

static bool explain_deferral(struct doctor *doctor, const char *name)
{
	char *list = read_file("/sys/kernel/debug/devices_deferred", INDEX_LIMIT, NULL);
	size_t length = strlen(name);

	for (char *line; (line = strsep(&list, "\n"));) {
		if (strncmp(line, name, length) || line[length] != '\t')
			continue;
		doctor_problem(doctor, "The probe of %s waits for another device.\n%s\n"
			       "Its backlight, a supply or a GPIO has no driver, or that driver failed.",
			       name, line + length + 1);
		return true;
	}

	return false;
}

static const char *initramfs_command(void)
{
	if (access("/usr/sbin/update-initramfs", F_OK) && !access("/usr/bin/dracut", F_OK))
		return "dracut --force";

	return "update-initramfs -u";
}

static void explain_probe_error(struct doctor *doctor, const char *device)
{
	const char *name = basename(device);
	const char *log = klog_search(format(" %s: ", name), LOG_ERR, KLOG_FEW);
	const char *init = read_attribute(device, "of_node/firmware-name");
	const char *advice = "Correct the parameter or property that is named, and reboot.";

	if (!log)
		advice = "Run this with sudo to see the kernel's reason.";
	else if (!*log)
		advice = "The kernel's log has no error for it. Reboot, and run this again.";
	else if (*init && strstr(log, init))
		advice = format("Put a good file at /lib/firmware/%s.\n"
				"Then run 'sudo %s', and reboot.", init, initramfs_command());

	doctor_problem(doctor, "The probe of %s failed.\n%s%s", name, log ?: "", advice);
}

void doctor_explain_unbound(struct doctor *doctor, const char *device)
{
	const char *name = basename(device), *driver = link_name(device, "driver");

	if (*driver) {
		doctor_problem(doctor, "The panel's chip select, %s, is taken by %s.\n"
			       "Remove the udev rule or script that writes its driver_override, and reboot.",
			       name, driver);
		return;
	}
	if (!doctor_check_module(doctor))
		return;

	if (!module_is_loaded())
		doctor_problem(doctor, "The module is not loaded.\n"
			       "Run 'sudo modprobe %s', and look for a blacklist in /etc/modprobe.d.",
			       DRIVER_NAME);
	else if (!explain_deferral(doctor, name))
		explain_probe_error(doctor, device);
}

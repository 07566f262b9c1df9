// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Finding the display to mirror, and reading the state of its planes.
 *
 * To open a card that has no master is to become its master, and to close it
 * last is to restore its console. So the choice is made in sysfs, and the card
 * is then opened once.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/fb.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "mirror_source.h"
#include "panelctl.h"
#include "util.h"

#define CLASS		"/sys/class/drm"
#define CONNECTORS	CLASS "/card*-*"

/*
 * A survey reads the connector, the CRTC and every plane, and vc4 has dozens. Each
 * of those calls may have to wait for a program's blocking commit, which is a
 * frame. So surveys are kept apart, the more so the longer they take.
 */
#define SURVEY_GAP_S		0.03
#define SURVEY_SHARE		8
#define LONGEST_SURVEY_GAP_S	1

static int open_attribute(const char *connector, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), CLASS "/%s/%s", connector, name);

	return open(path, O_RDONLY | O_CLOEXEC);
}

/* Composite video cannot tell, and says "unknown". */
static bool is_plugged_in(int status)
{
	char first;

	return pread(status, &first, 1, 0) == 1 && first != 'd';
}

static bool attribute_is(const char *connector, const char *name, const char *value)
{
	int file = open_attribute(connector, name);
	char text[16] = "";
	bool same;

	if (file < 0)
		return false;

	same = read(file, text, sizeof(text) - 1) > 0 && !strncmp(text, value, strlen(value));
	close(file);

	return same;
}

static bool is_on(const char *connector)
{
	return attribute_is(connector, "enabled", "enabled") &&
	       attribute_is(connector, "dpms", "On") &&
	       !attribute_is(connector, "status", "disconnected");
}

static unsigned int minor_of(const char *connector)
{
	return strtoul(connector + strlen("card"), NULL, 10);
}

static const char *short_name(const char *connector)
{
	return strchr(connector, '-') + 1;
}

static bool is_ours(const char *connector)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), CLASS "/card%u/device/driver", minor_of(connector));

	return same_file(path, "/sys/bus/spi/drivers/" DRIVER_NAME) ||
	       same_file(path, "/sys/bus/platform/drivers/" DRIVER_NAME);
}

/* Another panel of this driver is a source only if it is asked for. */
static bool is_wanted(const char *connector, const char *wanted, unsigned int panel_minor)
{
	char card[32];

	if (minor_of(connector) == panel_minor || strstr(connector, "-Writeback-"))
		return false;
	if (!wanted)
		return !is_ours(connector);

	snprintf(card, sizeof(card), "/dev/dri/card%u", minor_of(connector));

	return !strcmp(wanted, connector) || !strcmp(wanted, short_name(connector)) ||
	       !strcmp(wanted, basename(card)) || same_file(wanted, card);
}

void source_init(struct source *source, const char *wanted, const struct panel *panel)
{
	const char *names = "";

	*source = (struct source){ .wanted = wanted, .card = -1, .status = -1 };
	if (!wanted)
		return;

	for (char **path = find_paths(CONNECTORS); *path; path++) {
		const char *name = basename(*path);

		if (is_wanted(name, wanted, panel->minor))
			return;
		if (is_wanted(name, name, panel->minor))
			names = format("%s %s", names, name);
	}

	errx(EXIT_FAILED, "--from: '%s' is %s; the other displays are:%s", wanted,
	     panel_is_called(panel, wanted) ? "the panel itself" : "no card or connector",
	     *names ? names : " none");
}

static void close_card(struct source *source)
{
	if (source->card >= 0)
		close(source->card);
	source->card = -1;
	source->lost = false;
	source->name[0] = '\0';
}

static bool find_planes(struct source *source)
{
	drmModePlaneRes *list = drmModeGetPlaneResources(source->card);
	bool found = list;

	source->num_planes = 0;
	for (uint32_t i = 0; found && i < list->count_planes && i < MAX_SOURCE_PLANES; i++) {
		struct source_plane *plane = &source->planes[source->num_planes++];
		struct state state = { };

		*plane = (struct source_plane){ };
		found = object_init(&plane->object, source->card, list->planes[i]) &&
			object_read(&plane->object, source->card, &state);
		plane->type = state.values[PROP_TYPE];
	}
	drmModeFreePlaneResources(list);

	return found;
}

static bool open_card(struct source *source, unsigned int minor)
{
	char path[32];

	close_card(source);
	snprintf(path, sizeof(path), "/dev/dri/card%u", minor);
	source->card = open(path, O_RDWR | O_CLOEXEC);
	if (source->card < 0 && errno == EACCES)
		errx(EXIT_FAILED, "no right to open %s; use sudo", path);
	if (source->card < 0)
		return false;
	drmDropMaster(source->card);

	source->minor = minor;
	source->crtc.id = 0;
	if (drmSetClientCap(source->card, DRM_CLIENT_CAP_ATOMIC, 1) && errno == EOPNOTSUPP)
		errx(EXIT_FAILED, "cannot read the planes of %s: its driver is not atomic", path);

	return find_planes(source);
}

static bool find_connector(struct source *source, const char *name)
{
	drmModeRes *list = drmModeGetResources(source->card);
	uint32_t id = 0;

	for (int i = 0; list && i < list->count_connectors && !id; i++) {
		drmModeConnector *it = drmModeGetConnectorCurrent(source->card,
								  list->connectors[i]);
		char own[SOURCE_NAME_SIZE];

		if (!it)
			continue;
		snprintf(own, sizeof(own), "%s-%u",
			 drmModeGetConnectorTypeName(it->connector_type) ?: "",
			 it->connector_type_id);
		if (!strcmp(own, short_name(name)))
			id = it->connector_id;
		drmModeFreeConnector(it);
	}
	drmModeFreeResources(list);

	return id && object_init(&source->connector, source->card, id);
}

static void choose(struct source *source, const char *name)
{
	bool is_open = source->card >= 0 && source->minor == minor_of(name);

	if (!(is_open || open_card(source, minor_of(name))) || !find_connector(source, name)) {
		close_card(source);
		return;
	}

	if (source->status >= 0)
		close(source->status);
	source->status = open_attribute(name, "status");
	snprintf(source->name, sizeof(source->name), "%s", name);
}

void source_search(struct source *source, unsigned int panel_minor)
{
	glob_t found;

	if (source->lost)
		close_card(source);
	if (glob(CONNECTORS, 0, NULL, &found))
		return;

	for (char **path = found.gl_pathv; *path; path++) {
		const char *name = basename(*path);

		if (!is_wanted(name, source->wanted, panel_minor) || !is_on(name))
			continue;

		if (strcmp(name, source->name))
			choose(source, name);
		if (source->card >= 0)
			break;
	}
	globfree(&found);
}

/*
 * The console comes back when the last program closes a card, which cannot happen
 * while we have it open. A pan of its framebuffer device does the same, and is
 * refused while any program is master. Returns false to be called again.
 */
static bool restore_console(const struct source *source)
{
	struct fb_var_screeninfo info;
	bool refused = false;
	char path[PATH_MAX];
	glob_t found;
	int fb;

	snprintf(path, sizeof(path), CLASS "/card%u/device/graphics/fb*", source->minor);
	if (glob(path, 0, NULL, &found))
		return true;
	snprintf(path, sizeof(path), "/dev/%s", basename(*found.gl_pathv));
	globfree(&found);

	fb = open(path, O_RDWR | O_CLOEXEC);
	if (fb < 0) {
		warn("cannot bring the console back through %s", path);
		return true;
	}
	if (!ioctl(fb, FBIOGET_VSCREENINFO, &info) && ioctl(fb, FBIOPAN_DISPLAY, &info))
		refused = errno == EBUSY;
	close(fb);

	return !refused;
}

/* Finds out which planes are in use. A program that ends leaves its primary plane empty. */
static bool check_planes(struct source *source)
{
	for (int i = 0; i < source->num_planes; i++) {
		struct source_plane *plane = &source->planes[i];
		int64_t fb = plane_fb(&plane->object, source->card);

		if (fb < 0)
			return false;

		plane->abandoned = plane->type == DRM_PLANE_TYPE_PRIMARY && !fb &&
				   (plane->lit || plane->abandoned);
		if (plane->abandoned && restore_console(source)) {
			plane->abandoned = false;
			fb = plane_fb(&plane->object, source->card);
		}
		plane->lit = fb > 0;
	}

	return true;
}

static bool read_crtc(struct source *source, struct scene *scene)
{
	struct drm_mode_crtc crtc = { };
	struct state state;

	if (!object_read(&source->connector, source->card, &state))
		return false;
	crtc.crtc_id = state.values[PROP_CRTC_ID];
	if (!crtc.crtc_id || !is_plugged_in(source->status))
		return true;

	if ((crtc.crtc_id != source->crtc.id &&
	     !object_init(&source->crtc, source->card, crtc.crtc_id)) ||
	    !object_read(&source->crtc, source->card, &state) ||
	    drmIoctl(source->card, DRM_IOCTL_MODE_GETCRTC, &crtc))
		return false;

	if (state.values[PROP_ACTIVE] && crtc.mode_valid) {
		scene->width = crtc.mode.hdisplay;
		scene->height = crtc.mode.vdisplay;
	}

	return true;
}

static bool read_plane(const struct source *source, const struct source_plane *plane,
		       struct scene *scene)
{
	/* Without zpos, a cursor is above the overlays, and those are above the primary plane. */
	static const int usual_zpos[] = {
		[DRM_PLANE_TYPE_OVERLAY] = 1,
		[DRM_PLANE_TYPE_CURSOR] = INT_MAX,
	};
	struct scene_plane new = { .object = &plane->object };
	int64_t *values = new.state.values;
	int at = scene->count;

	if (!object_read(&plane->object, source->card, &new.state))
		return false;
	if (values[PROP_CRTC_ID] != source->crtc.id || !values[PROP_FB_ID] || at == MAX_LAYERS)
		return true;
	if (!plane->object.properties[PROP_ZPOS])
		values[PROP_ZPOS] = usual_zpos[plane->type];

	for (; at && scene->planes[at - 1].state.values[PROP_ZPOS] > values[PROP_ZPOS]; at--)
		scene->planes[at] = scene->planes[at - 1];
	scene->planes[at] = new;
	scene->count++;

	return true;
}

static void survey(struct source *source, struct scene *scene)
{
	double start_s = now_s(), end_s;
	bool present;

	*scene = (struct scene){ };
	present = check_planes(source) && read_crtc(source, scene);
	for (int i = 0; present && scene->width && i < source->num_planes; i++)
		if (source->planes[i].lit)
			present = read_plane(source, &source->planes[i], scene);

	if (!present) {
		*scene = (struct scene){ };
		source->lost = true;
	}

	end_s = now_s();
	source->survey_s = end_s + MIN(SURVEY_GAP_S + SURVEY_SHARE * (end_s - start_s),
				       LONGEST_SURVEY_GAP_S);
}

/* Reads only the planes of @scene. Returns false if they have done more than flip. */
static bool follow_flips(const struct source *source, struct scene *scene)
{
	for (struct scene_plane *it = scene->planes; it < scene->planes + scene->count; it++) {
		struct state state;

		if (!object_read(it->object, source->card, &state))
			return false;
		if (!it->object->properties[PROP_ZPOS])
			state.values[PROP_ZPOS] = it->state.values[PROP_ZPOS];
		it->state.values[PROP_FB_ID] = state.values[PROP_FB_ID];
		if (memcmp(state.values, it->state.values, NUM_PLANE_PROPS * sizeof(*state.values)))
			return false;
	}

	return scene->count;
}

bool source_read(struct source *source, struct scene *scene)
{
	struct scene before = *scene;
	bool changed;

	if (source->card < 0)
		*scene = (struct scene){ };
	else if (now_s() >= source->survey_s || !follow_flips(source, scene))
		survey(source, scene);

	changed = scene->count != before.count;
	for (int i = 0; i < scene->count && !changed; i++)
		changed = memcmp(&scene->planes[i].state, &before.planes[i].state,
				 sizeof(struct state));

	return changed;
}

// SPDX-License-Identifier: GPL-2.0-or-later
/* The panel's side of the mirror: atomic commits on its planes. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "mirror_output.h"
#include "mirror_seat.h"
#include "panelctl.h"
#include "util.h"

/* A panel that is bound again may get another card. */
static bool open_card(struct output *output)
{
	char path[PATH_MAX];
	glob_t found;

	errno = ENODEV;
	snprintf(path, sizeof(path), "%s/drm/card*", output->panel->device);
	if (glob(path, 0, NULL, &found))
		return false;
	output->minor = strtoul(basename(*found.gl_pathv) + strlen("card"), NULL, 10);
	globfree(&found);

	snprintf(path, sizeof(path), "/dev/dri/card%u", output->minor);
	output->card = open(path, O_RDWR | O_CLOEXEC);
	if (output->card < 0)
		return false;
	if (!drmIsMaster(output->card))
		errx(EXIT_BUSY,
		     "another program holds %s; stop it, or run 'sudo %s-setup --mirror' and reboot",
		     path, DRIVER_NAME);
	seat_leave(output->minor);

	return !drmSetClientCap(output->card, DRM_CLIENT_CAP_ATOMIC, 1);
}

/* A virtual size comes first. All other modes have the size of the glass. */
static bool find_glass(struct output *output)
{
	drmModeConnector *connector = drmModeGetConnector(output->card, output->connector.id);
	int count = connector ? connector->count_modes : 0;

	for (int i = count - 1; i >= 0; i--)
		if (connector->modes[i].hdisplay == connector->modes[count - 1].hdisplay &&
		    connector->modes[i].vdisplay == connector->modes[count - 1].vdisplay)
			output->glass = connector->modes[i];
	drmModeFreeConnector(connector);

	return count;
}

static bool find_objects(struct output *output)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(output->card);
	drmModeRes *others = drmModeGetResources(output->card);
	bool found = planes && others &&
		     object_init(&output->connector, output->card, others->connectors[0]) &&
		     object_init(&output->crtc, output->card, others->crtcs[0]);

	if (found && planes->count_planes < NUM_OUTPUT_PLANES)
		errx(EXIT_FAILED, "the driver that is loaded has no overlay planes; "
		     "reboot to load the one that came with this panelctl");
	for (int i = 0; found && i < NUM_OUTPUT_PLANES; i++)
		found = object_init(&output->planes[i], output->card, planes->planes[i]);
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(others);

	return found && find_glass(output);
}

bool output_open(struct output *output)
{
	*output = (struct output){ .panel = output->panel, .card = -1, .shown.zoom = -1 };
	if (open_card(output) && find_objects(output))
		return true;

	output_close(output);

	return false;
}

void output_close(struct output *output)
{
	if (output->card >= 0)
		close(output->card);
	output->card = -1;
}

bool output_check(struct output *output)
{
	int64_t fb = plane_fb(output->planes, output->card);

	/* A switch to a text console that is on the panel takes the planes even from a master. */
	if (fb != output->shown.planes->values[PROP_FB_ID])
		output->shown.zoom = -1;

	return fb >= 0;
}

void frame_init(struct frame *frame, int zoom)
{
	*frame = (struct frame){ .zoom = zoom };
	for (int i = 0; i < NUM_OUTPUT_PLANES; i++) {
		frame->planes[i] = default_state;
		frame->planes[i].values[PROP_ZPOS] = i;
	}
}

static void set(drmModeAtomicReq *request, const struct object *object, enum property property,
		uint64_t value)
{
	if (object->properties[property])
		drmModeAtomicAddProperty(request, object->id, object->properties[property], value);
}

/* The set_ functions return a blob, to be destroyed after the commit, or 0. */
static uint32_t set_mode(const struct output *output, drmModeAtomicReq *request, int zoom)
{
	drmModeModeInfo mode = output->glass;
	uint32_t blob = 0;

	mode.hdisplay *= zoom;
	mode.hsync_start *= zoom;
	mode.hsync_end *= zoom;
	mode.htotal *= zoom;
	mode.vdisplay *= zoom;
	mode.vsync_start *= zoom;
	mode.vsync_end *= zoom;
	mode.vtotal *= zoom;
	mode.clock *= zoom * zoom;
	if (zoom)
		drmModeCreatePropertyBlob(output->card, &mode, sizeof(mode), &blob);

	set(request, &output->connector, PROP_CRTC_ID, zoom ? output->crtc.id : 0);
	set(request, &output->crtc, PROP_MODE_ID, blob);
	set(request, &output->crtc, PROP_ACTIVE, !!zoom);
	set(request, &output->crtc, PROP_GAMMA_LUT, 0);
	set(request, &output->crtc, PROP_SCALING_FILTER, 0);

	return blob;
}

static uint32_t set_plane(const struct output *output, drmModeAtomicReq *request,
			  const struct frame *frame, int index)
{
	const struct object *plane = &output->planes[index];
	struct state state = frame->planes[index];
	struct drm_mode_rect clip = {
		.y1 = frame->damage[index].top,
		.x2 = (state.values[PROP_SRC_X] + state.values[PROP_SRC_W] + 0xffff) >> 16,
		.y2 = frame->damage[index].bottom,
	};
	uint32_t blob = 0;

	if (state.values[PROP_FB_ID])
		state.values[PROP_CRTC_ID] = output->crtc.id;
	if (clip.x2 && clip.y2)
		drmModeCreatePropertyBlob(output->card, &clip, sizeof(clip), &blob);
	for (int i = 0; i < NUM_PLANE_PROPS; i++)
		set(request, plane, i, state.values[i]);
	set(request, plane, PROP_DAMAGE_CLIPS, blob);

	return blob;
}

static bool plane_changes(const struct output *output, const struct frame *frame, int index)
{
	return frame->zoom != output->shown.zoom ||
	       frame->damage[index].top != frame->damage[index].bottom ||
	       memcmp(&frame->planes[index], &output->shown.planes[index], sizeof(struct state));
}

/* The driver reads the buffers at once, so before the source may draw in them again. */
static int commit(struct output *output, const struct frame *frame)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	uint32_t blobs[NUM_OUTPUT_PLANES + 1] = { };
	int error;

	if (frame->zoom != output->shown.zoom)
		blobs[NUM_OUTPUT_PLANES] = set_mode(output, request, frame->zoom);
	for (int i = 0; i < NUM_OUTPUT_PLANES; i++)
		if (plane_changes(output, frame, i))
			blobs[i] = set_plane(output, request, frame, i);

	error = -drmModeAtomicCommit(output->card, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
	drmModeAtomicFree(request);
	for (size_t i = 0; i < ARRAY_SIZE(blobs); i++)
		if (blobs[i])
			drmModeDestroyPropertyBlob(output->card, blobs[i]);

	return error;
}

bool output_show(struct output *output, const struct frame *frame)
{
	bool changes = false;

	for (int i = 0; i < NUM_OUTPUT_PLANES; i++)
		changes |= plane_changes(output, frame, i);
	if (!changes)
		return false;

	errno = commit(output, frame);
	if (errno && errno != ENODEV)
		err(EXIT_FAILED, "cannot show a frame");
	output->shown = *frame;

	for (int i = 0; i < NUM_OUTPUT_PLANES; i++) {
		if (output->retired[i])
			drmModeRmFB(output->card, output->retired[i]);
		output->retired[i] = 0;
	}

	return true;
}

void output_retire(struct output *output, uint32_t fb_id)
{
	for (int i = 0; i < NUM_OUTPUT_PLANES; i++) {
		if (output->shown.planes[i].values[PROP_FB_ID] == fb_id) {
			output->retired[i] = fb_id;
			return;
		}
	}

	drmModeRmFB(output->card, fb_id);
}

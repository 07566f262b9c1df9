// SPDX-License-Identifier: GPL-2.0-or-later
/* Atomic commits on a device's first plane, CRTC and connector */

#include <err.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "paint.h"

#define MAX_PROPERTIES	32
#define MAX_CLIPS	8192

struct object {
	uint32_t id;
	drmModePropertyRes *properties[MAX_PROPERTIES];
};

static struct object plane, crtc, connector;
static drmModeConnector *output;

/* The next commit */
static drmModeAtomicReq *request;
static uint32_t flags;

static long long posted_ns;

static int find_properties(struct object *object, uint32_t id)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(device, id, DRM_MODE_OBJECT_ANY);

	if (!list)
		return -1;
	object->id = id;
	for (uint32_t i = 0; i < list->count_props && i < MAX_PROPERTIES; i++)
		object->properties[i] = drmModeGetProperty(device, list->props[i]);
	drmModeFreeObjectProperties(list);
	return 0;
}

int kms_init(void)
{
	drmModePlaneRes *planes;
	drmModeRes *resources;

	if (drmSetClientCap(device, DRM_CLIENT_CAP_ATOMIC, 1))
		return -1;
	resources = drmModeGetResources(device);
	planes = drmModeGetPlaneResources(device);
	if (!resources || !planes)
		return -1;

	output = drmModeGetConnector(device, resources->connectors[0]);
	request = drmModeAtomicAlloc();
	return !output || find_properties(&plane, planes->planes[0]) ||
	       find_properties(&crtc, resources->crtcs[0]) ||
	       find_properties(&connector, resources->connectors[0]);
}

static int set(const struct object *object, const char *name, uint64_t value)
{
	for (int i = 0; i < MAX_PROPERTIES && object->properties[i]; i++) {
		const drmModePropertyRes *property = object->properties[i];

		if (!strcmp(property->name, name))
			return drmModeAtomicAddProperty(request, object->id, property->prop_id,
							value);
	}
	errno = ENOENT;
	return -1;
}

int set_plane(const char *name, uint64_t value)
{
	return set(&plane, name, value);
}

int set_crtc(const char *name, uint64_t value)
{
	return set(&crtc, name, value);
}

static int commit(uint32_t more_flags)
{
	int ret = drmModeAtomicCommit(device, request, flags | more_flags, NULL);

	drmModeAtomicSetCursor(request, 0);
	flags = 0;
	return ret;
}

/* modes: report the connector and its modes */
int do_modes(void)
{
	fprintf(report, "connector %u %u %u\n", output->connector_type, output->mmWidth,
		output->mmHeight);
	for (int i = 0; i < output->count_modes; i++) {
		const drmModeModeInfo *m = &output->modes[i];

		fprintf(report, "mode %u %u %u %u %u %u\n", m->hdisplay, m->vdisplay, m->clock,
			m->htotal, m->vtotal, !!(m->type & DRM_MODE_TYPE_PREFERRED));
	}
	return 0;
}

static void report_properties(const char *kind, const struct object *object)
{
	for (int i = 0; i < MAX_PROPERTIES && object->properties[i]; i++)
		fprintf(report, "property %s %s\n", kind, object->properties[i]->name);
}

/* properties: report the names of the plane's, the CRTC's and the connector's properties */
int do_properties(void)
{
	report_properties("plane", &plane);
	report_properties("crtc", &crtc);
	report_properties("connector", &connector);
	return 0;
}

/* capability NUMBER: report the value of a DRM_CAP_* */
int do_capability(void)
{
	uint64_t value;

	if (drmGetCap(device, next_number(), &value))
		return -1;
	fprintf(report, "capability %llu\n", (unsigned long long)value);
	return 0;
}

/* mode INDEX: the next flip switches the output on, in this mode */
int do_mode(void)
{
	long long index = next_number();
	const drmModeModeInfo *mode;
	uint32_t blob;

	if (index < 0 || index >= output->count_modes)
		errx(1, "no mode %lld", index);
	mode = &output->modes[index];
	if (drmModeCreatePropertyBlob(device, mode, sizeof(*mode), &blob))
		return -1;

	flags = DRM_MODE_ATOMIC_ALLOW_MODESET;
	set(&connector, "CRTC_ID", crtc.id);
	set(&crtc, "MODE_ID", blob);
	set(&crtc, "ACTIVE", 1);
	set(&plane, "CRTC_ID", crtc.id);
	set(&plane, "CRTC_W", mode->hdisplay);
	return set(&plane, "CRTC_H", mode->vdisplay);
}

/* off: switch the output off */
int do_off(void)
{
	set(&crtc, "ACTIVE", 0);
	return commit(DRM_MODE_ATOMIC_ALLOW_MODESET);
}

/* set plane|crtc NAME VALUE: add a property to the next flip */
int do_set(void)
{
	const struct object *object = strcmp(next_word(), "crtc") ? &plane : &crtc;
	const char *name = next_word();

	return set(object, name, next_number());
}

static int next_clips(struct drm_mode_rect *clips)
{
	int count;

	for (count = 0; more_words() && count < MAX_CLIPS; count++) {
		clips[count].x1 = next_number();
		clips[count].y1 = next_number();
		clips[count].x2 = next_number();
		clips[count].y2 = next_number();
	}
	return count;
}

/* post ID [X1 Y1 X2 Y2]...: commit a buffer */
int do_post(void)
{
	static struct drm_mode_rect clips[MAX_CLIPS];
	const struct buffer *buffer = next_buffer();
	int count = next_clips(clips);
	uint32_t blob;

	if (count) {
		if (drmModeCreatePropertyBlob(device, clips, count * sizeof(*clips), &blob))
			return -1;
		set(&plane, "FB_DAMAGE_CLIPS", blob);
	}
	set(&plane, "FB_ID", buffer->fb_id);

	posted_ns = now_ns();
	if (commit(DRM_MODE_PAGE_FLIP_EVENT | (flags ? 0 : DRM_MODE_ATOMIC_NONBLOCK)))
		return -1;

	return count ? drmModeDestroyPropertyBlob(device, blob) : 0;
}

/* event: wait for the flip event of the last post */
int do_event(void)
{
	struct drm_event_vblank event;

	if (read(device, &event, sizeof(event)) != sizeof(event))
		return -1;
	fprintf(report, "frame %lld %lld %u\n", posted_ns,
		event.tv_sec * NSEC_PER_SEC + event.tv_usec * 1000LL, event.sequence);
	return 0;
}

/* flip ID [X1 Y1 X2 Y2]...: post, and wait for the event */
int do_flip(void)
{
	int ret = do_post();

	if (ret)
		return ret;

	return do_event();
}

/* gamma COUNT: commit the script's next pixels as GAMMA_LUT alone; 0 unsets it */
int do_gamma(void)
{
	static struct drm_color_lut lut[1024];
	ssize_t len = next_number() * sizeof(*lut);
	uint32_t blob = 0;

	if (len > (ssize_t)sizeof(lut) || read(pixels, lut, len) != len)
		errx(1, "gamma is out of range");
	if (len && drmModeCreatePropertyBlob(device, lut, len, &blob))
		return -1;
	set(&crtc, "GAMMA_LUT", blob);
	return commit(0);
}

/* dirty ID [X1 Y1 X2 Y2]...: the DIRTYFB call */
int do_dirty(void)
{
	static struct drm_mode_rect rects[MAX_CLIPS];
	static drmModeClip clips[MAX_CLIPS];
	const struct buffer *buffer = next_buffer();
	int count = next_clips(rects);

	for (int i = 0; i < count; i++)
		clips[i] = (drmModeClip) { rects[i].x1, rects[i].y1, rects[i].x2, rects[i].y2 };
	fprintf(report, "frame %lld 0 0\n", now_ns());
	return drmModeDirtyFB(device, buffer->fb_id, count ? clips : NULL, count);
}

/* vblank: wait for the next vblank */
int do_vblank(void)
{
	drmVBlank wait = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = 1 } };

	if (drmWaitVBlank(device, &wait))
		return -1;
	fprintf(report, "vblank %lld %u\n",
		wait.reply.tval_sec * NSEC_PER_SEC + wait.reply.tval_usec * 1000LL,
		wait.reply.sequence);
	return 0;
}

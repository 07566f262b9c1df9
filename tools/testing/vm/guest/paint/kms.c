// SPDX-License-Identifier: GPL-2.0-or-later
/* Atomic commits on a device's planes, and its first CRTC and connector */

#include <err.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "paint.h"

#define MAX_PROPERTIES	32
#define MAX_PLANES	3
#define MAX_CLIPS	8192

struct object {
	uint32_t id;
	drmModePropertyRes *properties[MAX_PROPERTIES];
};

static struct object planes[MAX_PLANES], crtc, connector;
static struct object *plane = planes;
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
	drmModePlaneRes *list;
	drmModeRes *resources;

	if (drmSetClientCap(device, DRM_CLIENT_CAP_ATOMIC, 1))
		return -1;
	resources = drmModeGetResources(device);
	list = drmModeGetPlaneResources(device);
	if (!resources || !list)
		return -1;
	for (uint32_t i = 0; i < list->count_planes && i < MAX_PLANES; i++) {
		if (find_properties(&planes[i], list->planes[i]))
			return -1;
	}

	output = drmModeGetConnector(device, resources->connectors[0]);
	request = drmModeAtomicAlloc();
	return !output || find_properties(&crtc, resources->crtcs[0]) ||
	       find_properties(&connector, resources->connectors[0]);
}

/* In a script, an underscore may stand for a space. */
static bool is_named(const drmModePropertyRes *property, const char *name)
{
	const char *own = property->name;

	for (; *own && (*own == *name || (*own == ' ' && *name == '_')); own++)
		name++;
	return !*own && !*name;
}

static int set(const struct object *object, const char *name, uint64_t value)
{
	for (int i = 0; i < MAX_PROPERTIES && object->properties[i]; i++) {
		const drmModePropertyRes *property = object->properties[i];

		if (is_named(property, name))
			return drmModeAtomicAddProperty(request, object->id, property->prop_id,
							value);
	}
	errno = ENOENT;
	return -1;
}

int set_plane(const char *name, uint64_t value)
{
	return set(plane, name, value);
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
	report_properties("plane", plane);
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

static int set_mode(const drmModeModeInfo *mode)
{
	uint32_t blob;

	if (drmModeCreatePropertyBlob(device, mode, sizeof(*mode), &blob))
		return -1;

	flags = DRM_MODE_ATOMIC_ALLOW_MODESET;
	set(&connector, "CRTC_ID", crtc.id);
	set(&crtc, "MODE_ID", blob);
	set(&crtc, "ACTIVE", 1);
	set(planes, "CRTC_ID", crtc.id);
	set(planes, "CRTC_W", mode->hdisplay);
	return set(planes, "CRTC_H", mode->vdisplay);
}

/* mode INDEX: the next flip switches the output on, in this mode */
int do_mode(void)
{
	long long index = next_number();

	if (index < 0 || index >= output->count_modes)
		errx(1, "no mode %lld", index);
	return set_mode(&output->modes[index]);
}

/* own-mode WIDTH HEIGHT: the same, in a mode of 60 Hz with blanking as for a monitor */
int do_own_mode(void)
{
	uint16_t width = next_number();
	uint16_t height = next_number();

	return set_mode(&(drmModeModeInfo) {
		.clock = (width + 160) * (height + 45) * 60 / 1000,
		.hdisplay = width,
		.hsync_start = width + 16,
		.hsync_end = width + 112,
		.htotal = width + 160,
		.vdisplay = height,
		.vsync_start = height + 10,
		.vsync_end = height + 12,
		.vtotal = height + 45,
	});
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
	const struct object *object = strcmp(next_word(), "crtc") ? plane : &crtc;
	const char *name = next_word();

	return set(object, name, next_number());
}

/* plane INDEX: the commands that follow are for this plane; 0 is the primary */
int do_plane(void)
{
	size_t index = next_number();

	if (index >= MAX_PLANES || !planes[index].id)
		errx(1, "no plane %zu", index);
	plane = &planes[index];
	return 0;
}

/* attach [ID]: in the next commit, the plane shows this buffer, or else is off */
int do_attach(void)
{
	uint32_t fb_id = more_words() ? next_buffer()->fb_id : 0;

	set(plane, "CRTC_ID", fb_id ? crtc.id : 0);
	return set(plane, "FB_ID", fb_id);
}

/* commit: all that has been set, and wait until it is done */
int do_commit(void)
{
	return commit(0);
}

/* test: all that has been set, with TEST_ONLY */
int do_test(void)
{
	return commit(DRM_MODE_ATOMIC_TEST_ONLY);
}

/* set-plane ID X Y WIDTH HEIGHT SRC_X SRC_Y SRC_W SRC_H: the legacy call */
int do_set_plane(void)
{
	uint32_t fb_id = next_buffer()->fb_id, n[8];

	for (size_t i = 0; i < ARRAY_SIZE(n); i++)
		n[i] = next_number();
	fprintf(report, "frame %lld 0 0\n", now_ns());
	return drmModeSetPlane(device, plane->id, crtc.id, fb_id, 0, n[0], n[1], n[2], n[3], n[4],
			       n[5], n[6], n[7]);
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
		set(plane, "FB_DAMAGE_CLIPS", blob);
	}
	set(plane, "FB_ID", buffer->fb_id);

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

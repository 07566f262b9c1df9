/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_DEVICE_H
#define SDBI_KMS_DEVICE_H

#include <linux/atomic.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "flush/flush.h"
#include "panel/panel.h"
#include "panel/properties.h"

/* See sdbi_modes_init() */
#define SDBI_MAX_MODES		5

/* The primary plane, and two overlays */
#define SDBI_PRIMARY		0
#define SDBI_NUM_PLANES		3

struct sdbi_canvas;

/**
 * struct sdbi_keep - Whether the glass keeps a picture that the planes have lost
 * @fbdev_users: the open files of /dev/fbN
 * @client: the planes were a KMS client's at the last commit, and not those of /dev/fbN
 * @on: the planes are not being shown
 *
 * @client and @on are used by commits, and by whoever has waited for them under the CRTC's lock.
 */
struct sdbi_keep {
	atomic_t fbdev_users;
	bool client;
	bool on;
};

/**
 * struct sdbi_device - The DRM device of one panel
 * @drm: the base
 * @planes: the planes, by their index
 * @crtc: the only CRTC
 * @encoder: the only encoder
 * @connector: the only connector
 * @num_modes: the number of modes
 * @modes: the modes of the glass's size, with the best one first; fixed after probe
 * @gamma: the CRTC's gamma table; used only by commits, which run one at a time
 * @has_gamma: that table is not the identity
 * @shown: the state of each visible plane, or NULL; like @gamma, and valid only
 *	while the CRTC is active. It lets a commit draw planes that it leaves alone.
 * @canvas: for scenes that must be composed; NULL until the first is checked
 * @keep: whether the glass keeps a picture that the planes have lost
 * @console_work: takes the console off the panel
 * @props: what the device tree says
 * @panel: the hardware
 * @flush: the way from commits to the hardware
 *
 * An open file keeps this memory alive after an unbind, but not the resources
 * that the last three members point to. So KMS callbacks use those members only
 * inside drm_dev_enter(). The vblank clock alone can always be used.
 */
struct sdbi_device {
	struct drm_device drm;
	struct drm_plane planes[SDBI_NUM_PLANES];
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	unsigned int num_modes;
	struct drm_display_mode modes[SDBI_MAX_MODES];
	struct sdbi_gamma gamma;
	bool has_gamma;
	struct drm_plane_state *shown[SDBI_NUM_PLANES];
	struct sdbi_canvas *canvas;
	struct sdbi_keep keep;
	struct work_struct console_work;
	struct sdbi_properties props;
	struct sdbi_panel panel;
	struct sdbi_flush flush;
};

static inline struct sdbi_device *to_sdbi(struct drm_device *drm)
{
	return container_of(drm, struct sdbi_device, drm);
}

#endif

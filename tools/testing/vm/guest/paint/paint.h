/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PAINT_H
#define PAINT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#define NSEC_PER_SEC	1000000000LL

struct buffer {
	uint8_t *map;
	size_t size;
	uint32_t pitch;
	uint32_t fb_id;
	uint32_t handle;
};

/* The DRM or fbdev device, the script's pixel data and the script's output */
extern int device, pixels;
extern FILE *report;

/* The arguments of the command that is being run */
const char *next_word(void);
long long next_number(void);
bool more_words(void);

long long now_ns(void);
struct buffer *next_buffer(void);

/* Commands return 0, or a negative number with errno set. */
int do_buffer(void);
int do_fbdev(void);
int do_load(void);

int do_pwrite(void);
int do_fsync(void);
int do_msync(void);
int do_vsync(void);
int do_blank(void);
int do_pan(void);
int do_var(void);
int do_graphics(void);

int do_modes(void);
int do_properties(void);
int do_capability(void);
int do_mode(void);
int do_own_mode(void);
int do_off(void);
int do_set(void);
int do_plane(void);
int do_attach(void);
int do_commit(void);
int do_test(void);
int do_set_plane(void);
int do_post(void);
int do_event(void);
int do_flip(void);
int do_gamma(void);
int do_dirty(void);
int do_vblank(void);

int do_fence(void);
int do_in_fence(void);
int do_signal(void);
int do_out_fence(void);
int do_out_state(void);

int kms_init(void);

/* Add a property to the next commit. */
int set_plane(const char *name, uint64_t value);
int set_crtc(const char *name, uint64_t value);

#endif

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The newest kernel's interfaces on older ones. The Makefile puts this file
 * ahead of every source file.
 */

#ifndef SDBI_COMPAT_H
#define SDBI_COMPAT_H

#include "core.h"
#include "drm.h"
#include "mipi-dbi.h"

#endif

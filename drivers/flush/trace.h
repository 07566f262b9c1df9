/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One event for each stage of a frame.
 */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM sitronix_dbi

#if !defined(SDBI_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SDBI_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

#include <drm/drm_rect.h>

#include "timing/windows.h"

DECLARE_EVENT_CLASS(sdbi_area,
		    TP_PROTO(struct device *dev, const struct drm_rect *area),
		    TP_ARGS(dev, area),
		    TP_STRUCT__entry(__string(dev, dev_name(dev))
				     __field(int, x)
				     __field(int, y)
				     __field(int, width)
				     __field(int, height)),
		    TP_fast_assign(sdbi_assign_str(dev, dev_name(dev));
				   __entry->x = area->x1;
				   __entry->y = area->y1;
				   __entry->width = drm_rect_width(area);
				   __entry->height = drm_rect_height(area);),
		    TP_printk("%s %dx%d+%d+%d", __get_str(dev), __entry->width, __entry->height,
			      __entry->x, __entry->y));

/* A damaged area of a client's picture is about to be converted. */
DEFINE_EVENT(sdbi_area, sdbi_convert,
	     TP_PROTO(struct device *dev, const struct drm_rect *area),
	     TP_ARGS(dev, area));

/* A window of the chip's memory is about to be written. */
DEFINE_EVENT(sdbi_area, sdbi_window,
	     TP_PROTO(struct device *dev, const struct drm_rect *area),
	     TP_ARGS(dev, area));

TRACE_EVENT(sdbi_plan,
	    TP_PROTO(struct device *dev, const struct sdbi_update *update),
	    TP_ARGS(dev, update),
	    TP_STRUCT__entry(__string(dev, dev_name(dev))
			     __field(unsigned int, windows)
			     __field(int, shift)),
	    TP_fast_assign(sdbi_assign_str(dev, dev_name(dev));
			   __entry->windows = update->count;
			   __entry->shift = update->shift;),
	    TP_printk("%s windows=%u scroll=%d", __get_str(dev), __entry->windows, __entry->shift));

/* The vblank of the scan that an update is to follow, and the time that it has to spare */
TRACE_EVENT(sdbi_schedule,
	    TP_PROTO(struct device *dev, s64 vblank_ns, s64 slack_ns),
	    TP_ARGS(dev, vblank_ns, slack_ns),
	    TP_STRUCT__entry(__string(dev, dev_name(dev))
			     __field(s64, vblank_ns)
			     __field(s64, slack_ns)),
	    TP_fast_assign(sdbi_assign_str(dev, dev_name(dev));
			   __entry->vblank_ns = vblank_ns;
			   __entry->slack_ns = slack_ns;),
	    TP_printk("%s vblank_ns=%lld slack_ns=%lld", __get_str(dev), __entry->vblank_ns,
		      __entry->slack_ns));

TRACE_EVENT(sdbi_done,
	    TP_PROTO(struct device *dev, bool late, int error),
	    TP_ARGS(dev, late, error),
	    TP_STRUCT__entry(__string(dev, dev_name(dev))
			     __field(bool, late)
			     __field(int, error)),
	    TP_fast_assign(sdbi_assign_str(dev, dev_name(dev));
			   __entry->late = late;
			   __entry->error = error;),
	    TP_printk("%s late=%d error=%d", __get_str(dev), __entry->late, __entry->error));

TRACE_EVENT(sdbi_vblank,
	    TP_PROTO(struct device *dev, const char *source),
	    TP_ARGS(dev, source),
	    TP_STRUCT__entry(__string(dev, dev_name(dev))
			     __string(source, source)),
	    TP_fast_assign(sdbi_assign_str(dev, dev_name(dev));
			   sdbi_assign_str(source, source);),
	    TP_printk("%s source=%s", __get_str(dev), __get_str(source)));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH flush
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>

/* SPDX-License-Identifier: GPL-2.0-or-later */
/* As much of the scope-based clean-up as this project uses, for the first 6.1 releases */

#ifndef SDBI_COMPAT_CLEANUP_H
#define SDBI_COMPAT_CLEANUP_H

#include <linux/mutex.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

#define SDBI_ON_EXIT(function) __attribute__((__cleanup__(function)))

#define DEFINE_FREE(name, type, release)				\
static inline void sdbi_free_##name(void *variable)			\
{									\
	type _T = *(type *)variable;					\
									\
	release;							\
}

#define __free(name) SDBI_ON_EXIT(sdbi_free_##name)

DEFINE_FREE(kfree, void *, kfree(_T))

/* @enter and @leave may use the lock as _T, and keep something in held.flags. */
#define DEFINE_GUARD(name, type, enter, leave)				\
struct sdbi_guard_##name {						\
	type lock;							\
	unsigned long flags;						\
};									\
static inline struct sdbi_guard_##name sdbi_enter_##name(type _T)	\
{									\
	struct sdbi_guard_##name held = { .lock = _T };			\
									\
	enter;								\
	return held;							\
}									\
static inline void sdbi_leave_##name(struct sdbi_guard_##name *guard)	\
{									\
	struct sdbi_guard_##name held = *guard;				\
	type _T = held.lock;						\
									\
	leave;								\
}

#define guard(name)							\
	struct sdbi_guard_##name __UNIQUE_ID(guard)			\
		SDBI_ON_EXIT(sdbi_leave_##name) = sdbi_enter_##name

#define scoped_guard(name, lock)					\
	for (guard(name)(lock), *sdbi_done = NULL; !sdbi_done; sdbi_done = (void *)1)

DEFINE_GUARD(mutex, struct mutex *, mutex_lock(_T), mutex_unlock(_T))
DEFINE_GUARD(spinlock, spinlock_t *, spin_lock(_T), spin_unlock(_T))
DEFINE_GUARD(spinlock_irq, spinlock_t *, spin_lock_irq(_T), spin_unlock_irq(_T))
DEFINE_GUARD(spinlock_irqsave, spinlock_t *, spin_lock_irqsave(_T, held.flags),
	     spin_unlock_irqrestore(_T, held.flags))
DEFINE_GUARD(rcu, void *, rcu_read_lock(), ((void)_T, rcu_read_unlock()))
#define sdbi_enter_rcu() sdbi_enter_rcu(NULL)

#endif

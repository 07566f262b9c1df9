# SPDX-License-Identifier: GPL-2.0-or-later
"""/dev/fbN on each kernel, since its helpers differ most between them."""

from clients.quick.test_fbdev import *  # noqa: F401,F403
from clients.quick.test_fbdev_frames import (  # noqa: F401
    test_a_call_ends_a_frame, test_no_frame_is_half_drawn)
from clients.quick.test_fbdev_sharing import *  # noqa: F401,F403

# SPDX-License-Identifier: GPL-2.0-or-later
"""/dev/fbN on each kernel, since its helpers differ most between them."""

from clients.quick.test_fbdev import *  # noqa: F401,F403
from clients.quick.test_fbdev_frames import (  # noqa: F401
    test_a_call_ends_a_frame, test_no_frame_is_half_drawn)
from clients.quick.test_fbdev_sharing import (  # noqa: F401
    meddle, test_a_write_from_the_device_itself,
    test_a_write_that_waits_for_its_source,
    test_frames_beside_a_program_that_waits_for_vsync,
    test_mappings_through_two_nodes,
    test_the_display_goes_off_during_a_wait_for_vsync)

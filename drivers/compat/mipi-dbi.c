// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The two mipi-dbi functions that the driver calls, where mipi-dbi.h asks for them.
 */

#include <linux/cleanup.h>
#include <linux/spi/spi.h>

#include <drm/drm_mipi_dbi.h>

#ifdef mipi_dbi_command_stackbuf
/* This driver's buses copy the parameters and never change them, so they need no buffer. */
int mipi_dbi_command_stackbuf(struct mipi_dbi *dbi, u8 cmd, const u8 *data, size_t len)
{
	guard(mutex)(&dbi->cmdlock);

	return dbi->command(dbi, &cmd, (u8 *)data, len);
}
#endif

#ifdef mipi_dbi_spi_transfer
/* The caller must have locked the SPI bus. */
int mipi_dbi_spi_transfer(struct spi_device *spi, u32 speed_hz, u8 bpw, const void *buf, size_t len)
{
	/* A 9-bit word takes two bytes, which must stay in one transfer. */
	size_t most = round_down(spi_max_transfer_size(spi), 2);
	int ret = 0;

	for (size_t left = len; left && !ret; left -= min(left, most)) {
		struct spi_transfer part = {
			.tx_buf = buf + len - left,
			.len = min(left, most),
			.bits_per_word = bpw,
			.speed_hz = speed_hz,
		};
		struct spi_message message;

		spi_message_init_with_transfers(&message, &part, 1);
		ret = spi_sync_locked(spi, &message);
	}

	return ret;
}
#endif

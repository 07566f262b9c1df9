/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Properties that other drivers for the same chips read, and this one ignores. The
 * driver and panelctl both include this list, and define SDBI_FOREIGN(theirs, ours).
 * @ours is the property or node that does the job here, or NULL if none is needed.
 */

/* fbtft */
SDBI_FOREIGN("bgr", "sitronix,bgr"),
SDBI_FOREIGN("bpp", NULL),
SDBI_FOREIGN("buswidth", NULL),
SDBI_FOREIGN("db-gpios", "data-gpios"),
SDBI_FOREIGN("debug", NULL),
SDBI_FOREIGN("fps", NULL),
SDBI_FOREIGN("gamma", "firmware-name"),
SDBI_FOREIGN("height", "panel-timing"),
SDBI_FOREIGN("init", "firmware-name"),
SDBI_FOREIGN("led-gpios", "backlight"),
SDBI_FOREIGN("regwidth", NULL),
SDBI_FOREIGN("rotate", "rotation"),
SDBI_FOREIGN("startbyte", NULL),
SDBI_FOREIGN("txbuflen", NULL),
SDBI_FOREIGN("width", "panel-timing"),

/* Other spellings */
SDBI_FOREIGN("backlight-gpio", "backlight"),
SDBI_FOREIGN("backlight-gpios", "backlight"),
SDBI_FOREIGN("bl-gpios", "backlight"),
SDBI_FOREIGN("color-invert", "sitronix,inverted"),
SDBI_FOREIGN("dc", "dc-gpios"),
SDBI_FOREIGN("invert", "sitronix,inverted"),
SDBI_FOREIGN("led", "backlight"),
SDBI_FOREIGN("led-gpio", "backlight"),
SDBI_FOREIGN("mirror", "sitronix,mirrored"),
SDBI_FOREIGN("reset", "reset-gpios"),
SDBI_FOREIGN("rs-gpios", "dc-gpios"),
SDBI_FOREIGN("rst-gpios", "reset-gpios"),
SDBI_FOREIGN("vcc-supply", "power-supply"),
SDBI_FOREIGN("vdd-supply", "power-supply"),
SDBI_FOREIGN("x-offset", "panel-timing"),
SDBI_FOREIGN("y-offset", "panel-timing"),

/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One row for each chip. SDBI_CHIP(name) binds the compatible "sitronix,name" to
 * the descriptor sdbi_name, which name.c defines. A file that includes this table
 * first defines what a row expands to.
 */

SDBI_CHIP(st7687s),
SDBI_CHIP(st7713),
SDBI_CHIP(st7735s),
SDBI_CHIP(st7781r),
SDBI_CHIP(st7787),
SDBI_CHIP(st7789vw),
SDBI_CHIP(st7796s),

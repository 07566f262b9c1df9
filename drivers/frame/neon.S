/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The hot loops, for arm64. They may run only between kernel_fpu_begin() and
 * kernel_fpu_end(). neon.h describes them, and each has its equal in plain C.
 */

#include <linux/linkage.h>

/* neon.h checks these against the C. */
#define WEIGHT_BITS	7
#define PRODUCT_BITS	5

	.text

/* x0: pixels, w1: blocks */
SYM_FUNC_START(sdbi_swap_bytes_neon)
1:	ld1	{v0.16b, v1.16b}, [x0]
	subs	w1, w1, #1
	rev16	v0.16b, v0.16b
	rev16	v1.16b, v1.16b
	st1	{v0.16b, v1.16b}, [x0], #32
	b.ne	1b
	ret
SYM_FUNC_END(sdbi_swap_bytes_neon)

/* x0: RGB565, x1: XRGB8888, w2: blocks. Blue, green and red go to v0, v1 and v2. */
SYM_FUNC_START(sdbi_narrow_neon)
1:	ld4	{v0.16b-v3.16b}, [x1], #64
	subs	w2, w2, #1
	sri	v2.16b, v1.16b, #5
	shl	v3.16b, v1.16b, #3
	sri	v3.16b, v0.16b, #3
	st2	{v2.16b, v3.16b}, [x0], #32
	b.ne	1b
	ret
SYM_FUNC_END(sdbi_narrow_neon)

/* x0: pairs, x1: bytes from pair to pair, x2 and x3: their left and right pixels, w4: blocks */
SYM_FUNC_START(sdbi_pair_up_neon)
1:	ld1	{v0.8h, v1.8h}, [x2], #32
	ld1	{v2.8h, v3.8h}, [x3], #32
	zip1	v4.8h, v0.8h, v2.8h
	zip2	v5.8h, v0.8h, v2.8h
	zip1	v6.8h, v1.8h, v3.8h
	zip2	v7.8h, v1.8h, v3.8h
	.irp	pairs, v4, v5, v6, v7
	.irp	lane, 0, 1, 2, 3
	st1	{\pairs\().s}[\lane], [x0], x1
	.endr
	.endr
	subs	w4, w4, #1
	b.ne	1b
	ret
SYM_FUNC_END(sdbi_pair_up_neon)

/* x0: XRGB8888, x1: RGB565, w2: pixels. The low bytes go to v4, and the high ones to v5. */
SYM_FUNC_START(sdbi_widen_neon)
1:	ld2	{v4.16b, v5.16b}, [x1], #32
	subs	w2, w2, #16
	shl	v0.16b, v4.16b, #3
	shl	v1.16b, v5.16b, #5
	mov	v2.16b, v5.16b
	sri	v1.16b, v4.16b, #3
	sri	v0.16b, v0.16b, #5
	sri	v2.16b, v5.16b, #5
	sri	v1.16b, v1.16b, #6
	st4	{v0.16b-v3.16b}, [x0], #64
	b.gt	1b
	ret
SYM_FUNC_END(sdbi_widen_neon)

/* Multiplies the next window of a row by its weight, into the sums v16 to v23. */
.macro	weigh_window, op, row, weight
	ld1	{v0.16b-v3.16b}, [\row], #64
	\op	v16.8h, v0.8b, \weight\().8b
	\op\()2	v17.8h, v0.16b, \weight\().16b
	\op	v18.8h, v1.8b, \weight\().8b
	\op\()2	v19.8h, v1.16b, \weight\().16b
	\op	v20.8h, v2.8b, \weight\().8b
	\op\()2	v21.8h, v2.16b, \weight\().16b
	\op	v22.8h, v3.8b, \weight\().8b
	\op\()2	v23.8h, v3.16b, \weight\().16b
.endm

/* x0: result, x1: rows, x2: weights, w3: bytes */
SYM_FUNC_START(sdbi_mix_rows_neon)
	ldp	x4, x5, [x1]
	ldp	x6, x7, [x1, #16]
	ld4r	{v4.16b-v7.16b}, [x2]
	ldrb	w8, [x2, #2]
	ldrb	w9, [x2, #3]
1:	weigh_window umull, x4, v4
	weigh_window umlal, x5, v5
	cbz	w8, 2f
	weigh_window umlal, x6, v6
	cbz	w9, 2f
	weigh_window umlal, x7, v7
2:	rshrn	v0.8b, v16.8h, #WEIGHT_BITS
	rshrn	v1.8b, v18.8h, #WEIGHT_BITS
	rshrn	v2.8b, v20.8h, #WEIGHT_BITS
	rshrn	v3.8b, v22.8h, #WEIGHT_BITS
	rshrn2	v0.16b, v17.8h, #WEIGHT_BITS
	rshrn2	v1.16b, v19.8h, #WEIGHT_BITS
	rshrn2	v2.16b, v21.8h, #WEIGHT_BITS
	rshrn2	v3.16b, v23.8h, #WEIGHT_BITS
	subs	w3, w3, #64
	st1	{v0.16b-v3.16b}, [x0], #64
	b.gt	1b
	ret
SYM_FUNC_END(sdbi_mix_rows_neon)

/* Multiplies the bytes that the next tap picks from v0 to v3, into the sums v6 and v7. */
.macro	weigh_tap, op
	ld1	{v4.16b, v5.16b}, [x2], #32
	tbl	v4.16b, {v0.16b-v3.16b}, v4.16b
	\op	v6.8h, v4.8b, v5.8b
	\op\()2	v7.8h, v4.16b, v5.16b
.endm

/* x0: result, x1: row, x2: gathers, w3: their number, w4: taps */
SYM_FUNC_START(sdbi_gather_neon)
	sub	w4, w4, #2
1:	ldp	w5, w6, [x2], #8
	add	x5, x1, x5
	ld1	{v0.16b-v3.16b}, [x5]
	weigh_tap umull
	weigh_tap umlal
	cbz	w4, 3f
	mov	w7, w4
2:	weigh_tap umlal
	subs	w7, w7, #1
	b.ne	2b
3:	rshrn	v6.8b, v6.8h, #WEIGHT_BITS
	rshrn2	v6.16b, v7.8h, #WEIGHT_BITS
	subs	w3, w3, #1
	st1	{v6.16b}, [x0], x6
	b.ne	1b
	ret
SYM_FUNC_END(sdbi_gather_neon)

/*
 * Converts the low or high half of Y, U and V in v4 to v6, into blue, green and
 * red in v0 to v2. sqrdmulh drops 15 bits, of which the shift has added 7.
 */
.macro	convert_half, lanes, half
	usubl\half	v16.8h, v4.\lanes, v22.\lanes
	usubl\half	v17.8h, v5.\lanes, v23.\lanes
	usubl\half	v18.8h, v6.\lanes, v23.\lanes
	shl		v16.8h, v16.8h, #7
	shl		v17.8h, v17.8h, #7
	shl		v18.8h, v18.8h, #7
	sqrdmulh	v16.8h, v16.8h, v7.h[0]
	sqrdmulh	v19.8h, v18.8h, v7.h[1]
	sqrdmulh	v20.8h, v17.8h, v7.h[2]
	sqrdmulh	v18.8h, v18.8h, v7.h[3]
	sqrdmulh	v17.8h, v17.8h, v7.h[4]
	add		v19.8h, v19.8h, v16.8h
	add		v20.8h, v20.8h, v16.8h
	add		v17.8h, v17.8h, v16.8h
	add		v20.8h, v20.8h, v18.8h
	sqrshrun\half	v2.\lanes, v19.8h, #PRODUCT_BITS
	sqrshrun\half	v0.\lanes, v17.8h, #PRODUCT_BITS
	sqrshrun\half	v1.\lanes, v20.8h, #PRODUCT_BITS
.endm

/* x0: XRGB8888, x1 to x3: Y, U and V, w4: pixels, x5: the matrix */
SYM_FUNC_START(sdbi_yuv_to_xrgb8888_neon)
	ld1	{v7.8h}, [x5]
	dup	v22.16b, v7.b[10]
	movi	v23.16b, #128
	movi	v3.16b, #0
1:	ld1	{v4.16b}, [x1], #16
	ld1	{v5.16b}, [x2], #16
	ld1	{v6.16b}, [x3], #16
	convert_half 8b
	convert_half 16b, 2
	subs	w4, w4, #16
	st4	{v0.16b-v3.16b}, [x0], #64
	b.gt	1b
	ret
SYM_FUNC_END(sdbi_yuv_to_xrgb8888_neon)

/* Multiplies a channel by factor / 255, and rounds to nearest. */
.macro	fade, channel, factor
	umull	v16.8h, \channel\().8b, \factor\().8b
	umull2	v17.8h, \channel\().16b, \factor\().16b
	urshr	v18.8h, v16.8h, #8
	urshr	v19.8h, v17.8h, #8
	raddhn	\channel\().8b, v16.8h, v18.8h
	raddhn2	\channel\().16b, v17.8h, v19.8h
.endm

/* x0: pixels, w1: their number */
SYM_FUNC_START(sdbi_premultiply_neon)
1:	ld4	{v0.16b-v3.16b}, [x0]
	fade	v0, v3
	fade	v1, v3
	fade	v2, v3
	subs	w1, w1, #16
	st4	{v0.16b-v3.16b}, [x0], #64
	b.gt	1b
	ret
SYM_FUNC_END(sdbi_premultiply_neon)

/* x0: the pixels below, x1: those above, w2: blocks, w3: alpha, w4: the least alpha of a pixel */
SYM_FUNC_START(sdbi_blend_neon)
	dup	v20.16b, w3
	dup	v21.16b, w4
1:	ld4	{v0.16b-v3.16b}, [x1], #64
	ld4	{v4.16b-v7.16b}, [x0]
	umax	v3.16b, v3.16b, v21.16b
	cmp	w3, #255
	b.eq	2f
	fade	v0, v20
	fade	v1, v20
	fade	v2, v20
	fade	v3, v20
2:	not	v3.16b, v3.16b
	fade	v4, v3
	fade	v5, v3
	fade	v6, v3
	uqadd	v4.16b, v4.16b, v0.16b
	uqadd	v5.16b, v5.16b, v1.16b
	uqadd	v6.16b, v6.16b, v2.16b
	subs	w2, w2, #1
	st4	{v4.16b-v7.16b}, [x0], #64
	b.ne	1b
	ret
SYM_FUNC_END(sdbi_blend_neon)

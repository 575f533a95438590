//go:build !noasm

#include "textflag.h"

#define TERM(offset, sum) \
	VMULPD offset(SI), Y8, Y9; \
	VADDPD Y9, sum, sum

// func kernelAVX(dst *[block]float64, weights, window []float64)
TEXT ·kernelAVX(SB), NOSPLIT, $0-56
	MOVQ dst+0(FP), DI
	MOVQ weights_base+8(FP), BX
	MOVQ weights_len+16(FP), CX
	MOVQ window_base+32(FP), SI
	LEAQ -8(SI)(CX*8), SI // the first weight meets the end of the window

	VMOVUPD 0(DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3
	VMOVUPD 128(DI), Y4
	VMOVUPD 160(DI), Y5
	VMOVUPD 192(DI), Y6
	VMOVUPD 224(DI), Y7

next:
	VBROADCASTSD (BX), Y8
	TERM(0, Y0)
	TERM(32, Y1)
	TERM(64, Y2)
	TERM(96, Y3)
	TERM(128, Y4)
	TERM(160, Y5)
	TERM(192, Y6)
	TERM(224, Y7)
	ADDQ $8, BX
	SUBQ $8, SI
	DECQ CX
	JNZ  next

	VMOVUPD Y0, 0(DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	VZEROUPPER
	RET

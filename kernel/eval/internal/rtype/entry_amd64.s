#include "textflag.h"

// An entry point leaves its own address plus 7 in DX, the closure register, and
// touches nothing else: LEAQ 0(RIP), DX; JMP dispatch. That is 12 bytes.
#define E1 LONG $0x00158d48; WORD $0; BYTE $0; JMP ·dispatch(SB)
#define E16 E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1
#define E256 E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16
#define E4096 E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256

TEXT ·entryPoints(SB), NOSPLIT|NOFRAME, $0-0
	E4096; E4096; E4096; E4096; E4096; E4096; E4096; E4096
	E4096; E4096; E4096; E4096; E4096; E4096; E4096; E4096

// R12 carries no argument in Go's register convention.
TEXT ·dispatch(SB), NOSPLIT|NOFRAME, $0-0
	LEAQ  ·entryPoints(SB), R12
	SUBQ  R12, DX
	IMULQ $349526, DX           // ⌈2²²/12⌉, so this and the shift divide by 12
	SHRQ  $22, DX
	LEAQ  ·closures(SB), R12
	MOVQ  (R12)(DX*8), DX
	MOVQ  (DX), R12
	JMP   R12

TEXT ·entryPoint(SB), NOSPLIT, $0-16
	MOVQ  i+0(FP), AX
	IMULQ $12, AX
	LEAQ  ·entryPoints(SB), BX
	ADDQ  BX, AX
	MOVQ  AX, ret+8(FP)
	RET

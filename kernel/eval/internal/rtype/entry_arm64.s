#include "textflag.h"

// An entry point leaves its own address in R26, the closure register, and touches
// nothing else: ADR 0(PC), R26; JMP dispatch. That is 8 bytes, the size of a pointer.
#define E1 WORD $0x1000001a; JMP ·dispatch(SB)
#define E16 E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1; E1
#define E256 E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16; E16
#define E4096 E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256; E256

TEXT ·entryPoints(SB), NOSPLIT|NOFRAME, $0-0
	E4096; E4096; E4096; E4096; E4096; E4096; E4096; E4096
	E4096; E4096; E4096; E4096; E4096; E4096; E4096; E4096

// R16 carries no argument in Go's register convention.
TEXT ·dispatch(SB), NOSPLIT|NOFRAME, $0-0
	MOVD $·entryPoints(SB), R16
	SUB  R16, R26
	MOVD $·closures(SB), R16
	MOVD (R16)(R26), R26
	MOVD (R26), R16
	JMP  (R16)

TEXT ·entryPoint(SB), NOSPLIT, $0-16
	MOVD i+0(FP), R0
	MOVD $·entryPoints(SB), R1
	ADD  R0<<3, R1
	MOVD R1, ret+8(FP)
	RET

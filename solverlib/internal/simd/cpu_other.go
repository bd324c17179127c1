//go:build !amd64 || purego

package simd

func widest() Path { return Plain }

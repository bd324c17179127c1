//go:build !linux

package herm

func preferHugePages([]float64) {}

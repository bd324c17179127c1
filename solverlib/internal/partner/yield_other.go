//go:build !linux

package partner

func yieldCore() {}

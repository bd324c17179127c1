package partner

import "syscall"

// yieldCore lets another thread have this core. Where a busy machine has put both sides on one
// core, a side that only spun would keep out the very side it waits for.
func yieldCore() { _, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) }

package run

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"
	"unsafe"
)

func TestCellThatUsesUpTheMemoryIsStopped(t *testing.T) {
	m := NewMachine(nil)
	m.checkMemory = func(string, float64) error { return errors.New("nothing is free") }

	if fault := m.Run(t.Context(), nil, func() { sleep(3 * watchPeriod) }); fault != nil {
		t.Errorf("a cell that allocates nothing is blamed: %+v", fault)
	}
	var kept [][]byte
	fault := m.Run(t.Context(), nil, func() {
		for range 200 {
			kept = append(kept, make([]byte, reserve/8)) // never touched, so only the address space grows
			sleep(10 * time.Millisecond)
		}
	})
	if fault == nil || fault.Kind != OutOfMemory {
		t.Errorf("after %d allocations the fault is %+v", len(kept), fault)
	}
}

func TestHugeConcatenationIsRefused(t *testing.T) {
	header := struct { // of a string that is never read
		data   *byte
		length int
	}{new(byte), 1 << 44}
	huge := reflect.ValueOf(*(*string)(unsafe.Pointer(&header)))
	refusal := fmt.Sprint(raised(func() { Concatenate([]reflect.Value{huge, huge}) }))
	if !strings.Contains(refusal, "this string needs 32.0 TiB") {
		t.Errorf("the refusal is %q", refusal)
	}
}

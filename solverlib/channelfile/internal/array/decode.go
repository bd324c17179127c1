package array

import (
	"encoding/binary"
	"io"
	"math"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// A Format is how a file stores one real number.
type Format struct {
	Kind  byte // 'f', 'i' or 'u', as in NumPy
	Size  int  // in bytes: 1, 2, 4 or 8
	Order binary.ByteOrder
}

// Epsilon is the relative precision of the format. Integers are exact.
func (f Format) Epsilon() float64 {
	switch {
	case f.Kind == 'f' && f.Size == 4:
		return Single
	case f.Kind == 'f' && f.Size == 2:
		return Half
	}
	return Double
}

// Floats views the storage as real numbers: a complex entry is two, real part first.
func (a *Array) Floats() []float64 {
	if len(a.Complex) > 0 {
		return unsafe.Slice((*float64)(unsafe.Pointer(&a.Complex[0])), 2*len(a.Complex))
	}
	return a.Real
}

// Decode reads a number into every stride-th element of into, from the first.
func (f Format) Decode(r io.Reader, into []float64, stride int) error {
	if len(into) == 0 {
		return nil
	}
	if f == (Format{'f', 8, binary.LittleEndian}) && stride == 1 && !cpu.IsBigEndian {
		_, err := io.ReadFull(r, unsafe.Slice((*byte)(unsafe.Pointer(&into[0])), 8*len(into)))
		return err
	}
	count := (len(into) + stride - 1) / stride
	buffer := make([]byte, f.Size*min(count, 1<<13))
	for done := 0; done < count; {
		chunk := buffer[:min(len(buffer), f.Size*(count-done))]
		if _, err := io.ReadFull(r, chunk); err != nil {
			return err
		}
		for ; len(chunk) > 0; chunk = chunk[f.Size:] {
			into[done*stride] = f.number(chunk)
			done++
		}
	}
	return nil
}

func (f Format) number(b []byte) float64 {
	var bits uint64
	switch f.Size {
	case 1:
		bits = uint64(b[0])
	case 2:
		bits = uint64(f.Order.Uint16(b))
	case 4:
		bits = uint64(f.Order.Uint32(b))
	default:
		bits = f.Order.Uint64(b)
	}
	switch {
	case f.Kind == 'u':
		return float64(bits)
	case f.Kind == 'i':
		unused := 64 - 8*f.Size
		return float64(int64(bits<<unused) >> unused)
	case f.Size == 2:
		return half(uint16(bits))
	case f.Size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// half decodes IEEE binary16, subnormal numbers included.
func half(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

package solverlib

import (
	"context"

	"petz/solverlib/internal/herm"
)

// gatherMatrices returns the channel of the packed matrices that fill writes, each scaled to trace one.
func gatherMatrices(ctx context.Context, n, d int, fill func(j int, packed []float64) error) (*Channel, error) {
	// The matrices and their decompositions are alive together.
	if err := checkSize(n, d, 32*float64(d)*float64(d)*(1+3/float64(n))); err != nil {
		return nil, err
	}
	entries, packed := make([]complex128, n*d*d), make([]float64, d*d)
	for j := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(packed)
		if err := fill(j, packed); err != nil {
			return nil, err
		}
		trace := herm.Trace(packed, d)
		for i := range packed {
			packed[i] /= trace
		}
		herm.Unpack(entries[j*d*d:(j+1)*d*d], packed, d)
	}
	return FromMatrices(ctx, n, d, entries, 0)
}

// sumOuter adds Σ w_k·ψ_k·ψ_k* over k < count to packed, where term writes ψ_k and returns w_k.
// It takes the terms in blocks, which bounds both its memory and the wait for an interrupt.
func sumOuter(ctx context.Context, packed []float64, d, count int, term func(k int, ket []complex128) float64) error {
	block := min(count, 64)
	kets, weights, part := make([]complex128, block*d), make([]float64, block), make([]float64, d*d)
	for first := 0; first < count; first += block {
		if err := ctx.Err(); err != nil {
			return err
		}
		size := min(block, count-first)
		for k := range size {
			weights[k] = term(first+k, kets[k*d:(k+1)*d])
		}
		herm.Outer(part, kets[:size*d], weights[:size], d)
		herm.Axpy(packed, 1, part)
	}
	return nil
}

// dropRoundOff zeroes the entries of a diagonal matrix up to threshold times its trace.
// Those of a diagonal state count as exact, and (1e-17)^α is far from zero at small α.
func dropRoundOff(packed []float64, d int, threshold float64) {
	if !packedDiagonal(packed, d) {
		return
	}
	threshold *= herm.Trace(packed, d)
	for i := range d {
		if packed[i*d+i] <= threshold {
			packed[i*d+i] = 0
		}
	}
}

func packedDiagonal(packed []float64, d int) bool {
	for i, x := range packed {
		if x != 0 && i%(d+1) != 0 {
			return false
		}
	}
	return true
}

// diagonalError bounds the round-off in the diagonal entries of the state's matrix.
func (s State) diagonalError() float64 {
	switch {
	case s.diagonal != nil:
		return 0
	case s.ket != nil:
		return negligibleWeight
	}
	return roundOff(s.d)
}

package herm

import (
	"context"
	"runtime"
)

// Spectrum is a stored decomposition Σ_k Values()[k]·u_k·u_k*, safe for concurrent reading.
// Rank r in dimension d takes r·(2d+1) reals.
type Spectrum struct {
	values []float64
	u      vectors
}

func spectrumSize(rank, d int) int { return rank * (2*d + 1) }

// spectrumIn lays a spectrum out in memory, which must go on for width elements after it.
func spectrumIn(memory []float64, rank, d int) Spectrum {
	return Spectrum{memory[2*rank*d:][:rank:rank], vectors{memory[:2*rank*d+width], rank, d}}
}

// NewSpectrum returns a copy of a known decomposition: ascending values, and their
// orthonormal vectors of dimension d, one after another.
func NewSpectrum(values []float64, vectors []complex128, d int) Spectrum {
	s := spectrumIn(Floats(spectrumSize(len(values), d)+width), len(values), d)
	copy(s.values, values)
	for i, z := range vectors[:len(values)*d] {
		s.u.set(i/d, i%d, z)
	}
	return s
}

// Dim returns the dimension of the matrix.
func (s Spectrum) Dim() int { return s.u.d }

// Values returns the kept eigenvalues, ascending. It is not a copy.
func (s Spectrum) Values() []float64 { return s.values }

// Vector writes the eigenvector of Values()[k] to dst.
func (s Spectrum) Vector(dst []complex128, k int) {
	_ = s.values[k]
	for j := range s.u.d {
		dst[j] = s.u.at(k, j)
	}
}

// Apply writes the packed Σ_k f[k]·u_k·u_k* to dst.
func (s Spectrum) Apply(dst, f []float64) { packProducts(dst, &s.u, &s.u, f) }

// Diagonalise decomposes n matrices of dimension d on all cores. load writes matrix j, packed. keep
// sees its eigenvalues, ascending, may change them, and says how many of the largest to store.
// Both are called concurrently. Of several errors, that of the lowest j is returned.
func Diagonalise(ctx context.Context, n, d int, load func(j int, packed []float64) error,
	keep func(j int, values []float64) (rank int, err error)) ([]Spectrum, error) {
	spectra := make([]Spectrum, n)
	err := inParallel(ctx, n, d*d*d/2+5*d*d, func() func(from, to int) error {
		w := &diagonaliser{ctx: ctx, d: d, load: load, keep: keep, spectra: spectra, batch: newBatch(d), group: 1}
		if w.batch.d > 0 {
			w.group = width
		}
		w.matrices = Floats(w.group * d * d)
		return w.run
	})
	if err != nil {
		return nil, err
	}
	return spectra, nil
}

// mostReserved bounds the reals that a goroutine allocates ahead of need.
const mostReserved = 1 << 21

// A diagonaliser is one goroutine's part in Diagonalise.
type diagonaliser struct {
	ctx     context.Context
	d       int
	load    func(j int, packed []float64) error
	keep    func(j int, values []float64) (rank int, err error)
	spectra []Spectrum

	group    int // matrices loaded at a time
	matrices []float64
	batch    *batch
	single   *Eigen    // for the matrices that the batch declines, made on demand
	free     []float64 // for the next spectra
}

func (w *diagonaliser) run(from, to int) error {
	size := w.d * w.d
	for ; from < to; from += w.group {
		var failure error
		count := 0
		for ; count < min(w.group, to-from); count++ {
			if failure = w.load(from+count, w.matrices[count*size:][:size]); failure != nil {
				break
			}
		}
		w.batch.factor(w.matrices[:count*size])
		for lane := range count {
			if err := w.store(from+lane, lane, to); err != nil {
				return err
			}
		}
		if failure != nil {
			return failure
		}
	}
	return nil
}

// store makes spectrum j, of a range that stops before end.
func (w *diagonaliser) store(j, lane, end int) error {
	var values []float64
	if w.batch.taken[lane] {
		values = w.batch.sortedValues(lane)
	} else {
		if w.single == nil {
			w.single = NewEigen(w.d).WithContext(w.ctx)
		}
		if err := w.single.findValues(w.matrices[lane*w.d*w.d:], true); err != nil {
			return err
		}
		values = w.single.Values
	}
	rank, err := w.keep(j, values)
	if err != nil {
		return err
	}
	size := spectrumSize(rank, w.d)
	if len(w.free) < size+width {
		// Enough for this goroutine's share of the rest, should they have the same rank.
		share := min((len(w.spectra)-j)/runtime.GOMAXPROCS(0), mostReserved/max(1, size))
		w.free = Floats(max(end-j, share)*size + width)
	}
	s := &w.spectra[j]
	*s, w.free = spectrumIn(w.free, rank, w.d), w.free[size:]
	copy(s.values, values[w.d-rank:])
	if !w.batch.taken[lane] {
		return w.single.findVectors(s.u)
	}
	w.batch.copyVectors(&s.u, lane)
	return nil
}

// Powers writes the packed W_j^alpha to row j of dst, for spectra of one dimension, on all cores.
func Powers(ctx context.Context, dst []float64, spectra []Spectrum, alpha float64) error {
	if len(spectra) == 0 {
		return nil
	}
	d := spectra[0].Dim()
	return inParallel(ctx, len(spectra), d*d*d/8+5*d*d, func() func(from, to int) error {
		const group = 32 // spectra to a call of Pow, which fills the vector registers
		buffer := make([]float64, group*d)
		return func(from, to int) error {
			for ; from < to; from += group {
				powers, end := buffer[:0], min(to, from+group)
				for j := from; j < end; j++ {
					powers = append(powers, spectra[j].values...)
				}
				Pow(powers, powers, alpha)
				for j := from; j < end; j++ {
					packProducts(dst[j*d*d:], &spectra[j].u, &spectra[j].u, powers)
					powers = powers[len(spectra[j].values):]
				}
			}
			return nil
		}
	})
}

package oracle

import (
	"context"
	"math"
	"slices"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

// Source is a channel's states on their joint support, ready for any order. It
// is safe for concurrent use.
type Source struct {
	n, dim int
	rank   int          // the dimension of the joint support
	basis  []complex128 // of the support, rank×dim; nil if that is the whole space

	// hidden counts directions that fell below round-off with no gap above them.
	hidden int

	rows    []float64       // classical
	kets    *herm.Kets      // pure
	spectra []herm.Spectrum // mixed; their vectors are in the whole space
	exact   []bool          // mixed: the spectrum is free of round-off

	// vectors holds the eigenvectors in the basis, those of letter j from column
	// first[j] on. It is nil where the spectra serve.
	vectors []complex128
	first   []int
}

// NewClassical returns the source of an n×d matrix of probabilities, which it shares.
func NewClassical(rows []float64, n, d int) *Source {
	return &Source{n: n, dim: d, rank: d, rows: rows}
}

// NewPure returns the source of n unit kets of dimension d, which it may share.
func NewPure(ctx context.Context, kets []complex128, n, d int) (*Source, error) {
	s := &Source{n: n, dim: d, rank: d, vectors: kets}
	s.countColumns()
	if err := s.restrict(ctx); err != nil {
		return nil, err
	}
	if err := memory.Check("the kets", 32*float64(len(s.vectors))); err != nil {
		return nil, err
	}
	s.kets = herm.NewKets(s.vectors, s.rank)
	return s, nil
}

// NewMixed returns the source of diagonalised states, which it shares.
func NewMixed(ctx context.Context, spectra []herm.Spectrum, exact []bool) (*Source, error) {
	d := spectra[0].Dim()
	s := &Source{n: len(spectra), dim: d, rank: d, spectra: spectra, exact: exact}
	s.countColumns()
	for _, spectrum := range spectra {
		if len(spectrum.Values()) == d {
			return s, nil
		}
	}
	return s, s.restrict(ctx)
}

// Rank returns the dimension of the joint support.
func (s *Source) Rank() int { return s.rank }

// MaxRank returns the most that the dimension of the support can be, whatever round-off hides.
func (s *Source) MaxRank() int { return s.rank + s.hidden }

func (s *Source) countColumns() {
	s.first = make([]int, s.n+1)
	for j := range s.n {
		s.first[j+1] = s.first[j] + len(s.values(j))
	}
}

var pureValues = []float64{1}

// values returns the positive eigenvalues of a quantum letter, ascending.
func (s *Source) values(j int) []float64 {
	if s.spectra == nil {
		return pureValues
	}
	return s.spectra[j].Values()
}

// compose writes the packed Σ_k f[k]·u_k·u_k* over the eigenvectors of letter j.
func (s *Source) compose(dst []float64, j int, f []float64) {
	if s.vectors == nil {
		s.spectra[j].Apply(dst, f)
		return
	}
	herm.Outer(dst, s.vectors[s.first[j]*s.rank:s.first[j+1]*s.rank], f[:len(s.values(j))], s.rank)
}

// columns returns all the eigenvectors, each with its logarithmic eigenvalue and its uncertainty.
// An eigenvector can turn towards the kernel, and towards a close neighbour, which matters
// only as far as the order alpha tells the two eigenvalues apart.
func (s *Source) columns(alpha float64) (columns, error) {
	count := s.first[s.n]
	if err := memory.Check("the states' eigenvectors", 64*float64(count)*float64(s.rank)); err != nil {
		return columns{}, err
	}
	c := columns{d: s.rank, vectors: s.vectors, logScale: make([]float64, count), noise: make([]float64, count)}
	if s.vectors == nil {
		c.vectors = make([]complex128, count*s.rank)
	}
	unit := ulp * (16 + math.Sqrt(float64(s.dim)))
	for j := range s.n {
		values := s.values(j)
		for k, value := range values {
			i := s.first[j] + k
			if s.vectors == nil {
				s.spectra[j].Vector(c.vectors[i*s.rank:(i+1)*s.rank], k)
			}
			c.logScale[i], c.noise[i] = math.Log(value), unit
			if s.spectra != nil && !s.exact[j] {
				gap := value
				if k > 0 {
					gap = value - values[k-1]
				}
				if k+1 < len(values) {
					gap = min(gap, values[k+1]-value)
				}
				c.noise[i] *= values[len(values)-1] / max(gap, value/min(alpha, 1e3))
			}
		}
	}
	return c, nil
}

// restrict moves to a basis of the joint support, if that is less than the whole space.
func (s *Source) restrict(ctx context.Context) error {
	if full, err := s.plainlyFull(ctx); full || err != nil {
		return err
	}
	c, err := s.columns(1)
	if err != nil {
		return err
	}
	f, err := c.factor(ctx)
	if err != nil || f.rank == s.dim {
		return err
	}
	s.rank, s.basis, s.vectors = f.rank, f.basis, f.coordinates
	if f.logPivots[f.rank-1] < math.Log(1e-9) {
		s.hidden = min(s.dim, len(c.noise)) - f.rank
	}
	return nil
}

// plainlyFull reports whether the sum of the states is far from singular.
func (s *Source) plainlyFull(ctx context.Context) (bool, error) {
	d := s.dim
	if s.first[s.n] < d {
		return false, nil
	}
	if err := memory.Check("the mean state", 64*float64(d)*float64(d)); err != nil {
		return false, err
	}
	sum, term := make([]float64, d*d), make([]float64, d*d)
	const batch = 64 // kets to a product
	ones := slices.Repeat(pureValues, batch)
	for j := 0; j < s.n; j++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if s.spectra != nil {
			s.compose(term, j, s.values(j))
		} else {
			count := min(batch, s.n-j)
			herm.Outer(term, s.vectors[j*d:(j+count)*d], ones[:count], d)
			j += count - 1
		}
		herm.Axpy(sum, 1, term)
	}
	eigen := herm.NewEigen(d).WithContext(ctx)
	if err := eigen.FactorValues(sum); err != nil {
		return false, err
	}
	return eigen.Values[0] > 1e-10*eigen.Values[d-1], nil
}

package solverlib

import (
	"context"
	"errors"
	"math"

	"petz/solverlib/internal/herm"
)

// Noise is a quantum channel, which [Channel.Then] applies to every letter's state.
type Noise struct{ action noiseAction }

type noiseAction interface {
	// outputDim gives the dimension of the image of a state of dimension d.
	outputDim(d int) (int, error)
	// apply writes the packed image of s to dst, which holds zeros.
	apply(ctx context.Context, dst []float64, s State) error
}

// classicalNoise keeps diagonal states diagonal, and so needs no matrices for them.
type classicalNoise interface {
	applyDiagonal(dst, diagonal []float64)
}

// Depolarizing returns the noise ρ ↦ (1−p)·ρ + p·I/d, in any dimension d.
func Depolarizing(p float64) (Noise, error) {
	return newNoise(depolarizing(p), "the depolarizing probability", p)
}

// Dephasing returns the noise that scales every off-diagonal entry by 1−p.
func Dephasing(p float64) (Noise, error) {
	return newNoise(dephasing(p), "the dephasing probability", p)
}

// AmplitudeDamping returns the noise under which |1⟩ decays to |0⟩ with probability g.
// Beyond a qubit it is optical loss: each of the k photons of |k⟩ is lost with probability g.
func AmplitudeDamping(g float64) (Noise, error) {
	return newNoise(damping(g), "the damping probability", g)
}

// Erasure returns the noise that, with probability p, replaces a state of
// dimension d by the new basis state |d⟩.
func Erasure(p float64) (Noise, error) { return newNoise(erasure(p), "the erasure probability", p) }

func newNoise(action noiseAction, parameter string, p float64) (Noise, error) {
	if err := checkProbability(parameter, p); err != nil {
		return Noise{}, err
	}
	return Noise{action}, nil
}

// Then returns the channel followed by the noise. The letters keep their labels.
func (w *Channel) Then(ctx context.Context, noise Noise) (*Channel, error) {
	if w == nil || w.n == 0 {
		return nil, errNoLetters
	}
	if noise.action == nil {
		return nil, errors.New("the Noise is empty")
	}
	noisy, err := w.through(ctx, noise.action)
	if err != nil {
		return nil, err
	}
	return noisy.WithLabels(w.labels)
}

func (w *Channel) through(ctx context.Context, action noiseAction) (*Channel, error) {
	d, err := action.outputDim(w.d)
	if err != nil {
		return nil, err
	}
	if classical, ok := action.(classicalNoise); ok && w.kind == KindClassical {
		return gatherRows(w.n, d, func(j int, row []float64) error {
			classical.applyDiagonal(row, w.State(j).diagonal)
			return ctx.Err()
		})
	}
	return gatherMatrices(ctx, w.n, d, func(j int, packed []float64) error {
		s := w.State(j)
		err := action.apply(ctx, packed, s)
		dropRoundOff(packed, d, s.diagonalError())
		return err
	})
}

type depolarizing float64

func (depolarizing) outputDim(d int) (int, error) { return d, nil }

func (p depolarizing) applyDiagonal(dst, diagonal []float64) {
	for i, x := range diagonal {
		dst[i] = float64(1-p)*x + float64(p)/float64(len(diagonal))
	}
}

func (p depolarizing) apply(_ context.Context, dst []float64, s State) error {
	s.pack(dst)
	for i := range dst {
		dst[i] *= float64(1 - p)
	}
	for i := range s.d {
		dst[i*s.d+i] += float64(p) / float64(s.d)
	}
	return nil
}

type dephasing float64

func (dephasing) outputDim(d int) (int, error) { return d, nil }

func (dephasing) applyDiagonal(dst, diagonal []float64) { copy(dst, diagonal) }

func (p dephasing) apply(_ context.Context, dst []float64, s State) error {
	s.pack(dst)
	for i := range dst {
		if i%(s.d+1) != 0 {
			dst[i] *= float64(1 - p)
		}
	}
	return nil
}

type erasure float64

func (erasure) outputDim(d int) (int, error) { return d + 1, nil }

func (p erasure) applyDiagonal(dst, diagonal []float64) {
	herm.Axpy(dst[:len(diagonal)], float64(1-p), diagonal)
	dst[len(diagonal)] = float64(p)
}

func (p erasure) apply(_ context.Context, dst []float64, s State) error {
	d := s.d
	packed := make([]float64, d*d)
	s.pack(packed)
	for i := range d {
		herm.Axpy(dst[i*(d+1):][:d], float64(1-p), packed[i*d:][:d])
	}
	dst[len(dst)-1] = float64(p)
	return nil
}

type damping float64

func (damping) outputDim(d int) (int, error) { return d, nil }

// lose turns the chances that k of i photons are lost, for each k, into those for i+1 photons.
// Pascal's rule has no cancellation and, unlike a binomial coefficient, cannot overflow.
func (g damping) lose(binomial []float64) []float64 {
	binomial = append(binomial, 0)
	for k := len(binomial) - 1; k > 0; k-- {
		binomial[k] = float64(1-g)*binomial[k] + float64(g)*binomial[k-1]
	}
	binomial[0] *= float64(1 - g)
	return binomial
}

func (g damping) applyDiagonal(dst, diagonal []float64) {
	binomial := []float64{1}
	for i, x := range diagonal {
		for k, chance := range binomial {
			dst[i-k] += chance * x
		}
		binomial = g.lose(binomial)
	}
}

// apply uses ρ'[i−k][j−k] = Σ_k a[i][k]·a[j][k]·ρ[i][j], where a[i][k]² is the chance to lose k of i.
func (g damping) apply(ctx context.Context, dst []float64, s State) error {
	d := s.d
	packed, amplitudes := make([]float64, d*d), make([][]float64, d)
	s.pack(packed)
	binomial := []float64{1}
	for i := range amplitudes {
		for _, chance := range binomial {
			amplitudes[i] = append(amplitudes[i], math.Sqrt(chance))
		}
		binomial = g.lose(binomial)
	}
	for i := range d {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j := range d {
			for k := range min(i, j) + 1 {
				dst[(i-k)*d+j-k] += amplitudes[i][k] * amplitudes[j][k] * packed[i*d+j]
			}
		}
	}
	return nil
}

package solverlib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"petz/solverlib/internal/herm"
	"petz/solverlib/internal/memory"
)

// Mix returns the state Σ weights[k]·states[k]. The weights are probabilities that sum to one.
func Mix(weights []float64, states ...State) (State, error) {
	if len(weights) != len(states) || len(states) == 0 {
		return State{}, fmt.Errorf("a mixture needs one weight for each of its states, and has %d weights and %d states", len(weights), len(states))
	}
	weights, err := distribution("the list of weights", weights, len(states))
	if err != nil {
		return State{}, err
	}
	if err := checkStates(states); err != nil {
		return State{}, err
	}
	d, classical := states[0].d, true
	for k, s := range states {
		if s.d != d {
			return State{}, fmt.Errorf("state %d of the mixture has dimension %d, but state 0 has dimension %d", k, s.d, d)
		}
		if _, diagonal := s.probabilities(); !diagonal {
			classical = false
		}
	}
	if classical {
		mixture := make([]float64, d)
		for k, s := range states {
			diagonal, _ := s.probabilities()
			herm.Axpy(mixture, weights[k], diagonal)
		}
		return State{d: d, diagonal: mixture}, nil
	}
	w, err := gatherMatrices(context.Background(), 1, d, func(_ int, mixture []float64) error {
		packed := make([]float64, d*d)
		for k, s := range states {
			s.pack(packed)
			herm.Axpy(mixture, weights[k], packed)
		}
		dropRoundOff(mixture, d, roundOff(d))
		return nil
	})
	if err != nil {
		return State{}, err
	}
	return w.State(0), nil
}

func checkStates(states []State) error {
	if k := slices.IndexFunc(states, func(s State) bool { return s.d == 0 }); k >= 0 {
		return fmt.Errorf("state %d is an empty State", k)
	}
	return nil
}

// Kron returns the tensor product of the states. The first one's index varies slowest.
func Kron(states ...State) (State, error) {
	if len(states) == 0 {
		return State{}, errors.New("a tensor product needs at least one state")
	}
	if err := checkStates(states); err != nil {
		return State{}, err
	}
	dim, rank, classical := 1.0, 1.0, true
	for _, s := range states {
		_, diagonal := s.probabilities()
		dim, rank, classical = dim*float64(s.d), rank*float64(s.rank()), classical && diagonal
	}
	if classical {
		rank = 1
	}
	if err := memory.Check(fmt.Sprintf("a tensor product of dimension %.6g", dim), 48*dim*rank); err != nil {
		return State{}, err
	}
	product := states[0]
	for _, s := range states[1:] {
		product = kronPair(product, s)
	}
	return product, nil
}

// kronPair multiplies the factors' eigenvalues. Diagonalising the product
// would lose those that fall below its round-off.
func kronPair(a, b State) State {
	d := a.d * b.d
	x, aDiagonal := a.probabilities()
	y, bDiagonal := b.probabilities()
	if aDiagonal && bDiagonal {
		return State{d: d, diagonal: appendKron(make([]float64, 0, d), x, y)}
	}
	x, u := a.eigenpairs()
	y, v := b.eigenpairs()
	if len(x)*len(y) == 1 {
		return State{d: d, ket: appendKron(make([]complex128, 0, d), u, v)}
	}
	products := appendKron(nil, x, y)
	var order []int
	for k, value := range products {
		if value > 0 {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(k, l int) int { return cmp.Compare(products[k], products[l]) })
	values, vectors := make([]float64, len(order)), make([]complex128, 0, len(order)*d)
	for i, k := range order {
		values[i] = products[k]
		vectors = appendKron(vectors, u[k/len(y)*a.d:][:a.d], v[k%len(y)*b.d:][:b.d])
	}
	return State{d: d, spectrum: herm.NewSpectrum(values, vectors, d)}
}

func appendKron[T float64 | complex128](dst, x, y []T) []T {
	for _, a := range x {
		for _, b := range y {
			dst = append(dst, a*b)
		}
	}
	return dst
}

// Tensor returns the two channels used side by side: letter j·v.Letters() + k
// has the state W_j ⊗ V_k.
func Tensor(ctx context.Context, w, v *Channel) (*Channel, error) {
	if w == nil || v == nil || w.n == 0 || v.n == 0 {
		return nil, errNoLetters
	}
	letters, dim := float64(w.n)*float64(v.n), float64(w.d)*float64(v.d)
	bytes := 16 * dim * (w.totalRank()*v.totalRank() + 2*letters)
	if w.kind == KindClassical && v.kind == KindClassical {
		bytes = 16 * dim * letters
	}
	const bytesPerState = 256
	what := fmt.Sprintf("a tensor product of %.6g letters and dimension %.6g", letters, dim)
	if err := memory.Check(what, bytes+bytesPerState*letters); err != nil {
		return nil, err
	}
	states := make([]State, w.n*v.n)
	for j := range states {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		states[j] = kronPair(w.State(j/v.n), v.State(j%v.n))
	}
	product, err := CQ(states...)
	if err != nil || w.labels == nil && v.labels == nil {
		return product, err
	}
	labels := make([]string, len(states))
	for j := range labels {
		labels[j] = w.letterName(j/v.n) + " " + v.letterName(j%v.n)
	}
	return product.WithLabels(labels)
}

func (w *Channel) totalRank() (sum float64) {
	for j := range w.n {
		sum += float64(w.State(j).rank())
	}
	return sum
}

func (w *Channel) letterName(j int) string {
	if w.labels == nil {
		return strconv.Itoa(j)
	}
	return w.labels[j]
}

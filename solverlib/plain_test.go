package solverlib

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// The plain evaluation follows the definitions and shares no code with the solvers.
// It holds A + iB as the real matrix [A −B; B A], in which every eigenvalue comes twice.

func plainMatrix(s State) *mat.Dense {
	d := s.Dim()
	m := mat.NewDense(2*d, 2*d, nil)
	for i, row := range s.Matrix() {
		for k, z := range row {
			m.Set(i, k, real(z))
			m.Set(d+i, d+k, real(z))
			m.Set(d+i, k, imag(z))
			m.Set(i, d+k, -imag(z))
		}
	}
	return m
}

func plainSpectrum(m *mat.Dense) ([]float64, *mat.Dense) {
	size, _ := m.Dims()
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(size, mat.DenseCopyOf(m).RawMatrix().Data), true) {
		panic("no eigendecomposition")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	return eigen.Values(nil), &vectors
}

// plainFunction applies f on the support of m.
func plainFunction(m *mat.Dense, f func(float64) float64) *mat.Dense {
	values, vectors := plainSpectrum(m)
	zero := 1e-14 * floats.Max(values)
	for i, value := range values {
		if values[i] = 0; value > zero {
			values[i] = f(value)
		}
	}
	var result mat.Dense
	result.Product(vectors, mat.NewDiagDense(len(values), values), vectors.T())
	return &result
}

func plainPower(m *mat.Dense, exponent float64) *mat.Dense {
	return plainFunction(m, func(x float64) float64 { return math.Pow(x, exponent) })
}

func plainTrace(a, b *mat.Dense) float64 {
	return floats.Dot(a.RawMatrix().Data, b.RawMatrix().Data) / 2
}

func plainDivergence(rho, sigma *mat.Dense, alpha float64) float64 {
	if alpha == 1 {
		return plainTrace(rho, plainFunction(rho, math.Log)) - plainTrace(rho, plainFunction(sigma, math.Log))
	}
	return math.Log(plainTrace(plainPower(rho, alpha), plainPower(sigma, 1-alpha))) / (alpha - 1)
}

// plainDivergences returns every D(W_j‖center).
func plainDivergences(w *Channel, center *mat.Dense, alpha float64) []float64 {
	return tabulate(w.Letters(), func(j int) float64 { return plainDivergence(plainMatrix(w.State(j)), center, alpha) })
}

// plainSum returns Σ q_j W_j^α.
func plainSum(w *Channel, alpha float64, q []float64) *mat.Dense {
	sum := mat.NewDense(2*w.Dim(), 2*w.Dim(), nil)
	for j, weight := range q {
		if weight != 0 {
			floats.AddScaled(sum.RawMatrix().Data, weight, plainPower(plainMatrix(w.State(j)), alpha).RawMatrix().Data)
		}
	}
	return sum
}

// plainObjective returns f(q) = Tr S^(1/α).
func plainObjective(w *Channel, alpha float64, q []float64) float64 {
	return mat.Trace(plainPower(plainSum(w, alpha, q), 1/alpha)) / 2
}

func plainRenyi(w *Channel, alpha float64, p []float64) float64 {
	if alpha == 1 {
		return floats.Dot(p, plainDivergences(w, plainSum(w, 1, p), 1))
	}
	return alpha / (alpha - 1) * math.Log(plainObjective(w, alpha, p))
}

// plainAugustinFloor returns the lower bound I_R(q) − KL(p‖q)/(1−α) on I_A(p), for
// α ≤ 1 and the weights q that a candidate for the mean suggests.
func plainAugustinFloor(w *Channel, alpha float64, p []float64, center *mat.Dense) float64 {
	if alpha == 1 {
		return plainRenyi(w, 1, p)
	}
	q := plainDivergences(w, center, alpha)
	for j, divergence := range q {
		q[j] = p[j] * math.Exp((1-alpha)*min(divergence, 100))
	}
	floats.Scale(1/floats.Sum(q), q)
	return plainRenyi(w, alpha, q) - stat.KullbackLeibler(p, q)/(1-alpha)
}

package solverlib

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mathext"

	"petz/solverlib/internal/memory"
)

const (
	// noticeableWeight is the most that a cutoff may lose, as for any defect that is repaired.
	noticeableWeight = 1e-10
	// negligibleWeight leaves out only amplitudes below round-off.
	negligibleWeight = ulp * ulp
	// mostPhotons keeps a Fock space within some megabytes for each state.
	mostPhotons = 1e6
)

// Coherent returns the coherent state |z⟩ of one optical mode, on the Fock states
// of 0 to cutoff−1 photons. A cutoff that loses more than 1e-10 of its weight is
// an error, which gives the cutoff that would do. |z|² is at most 1e6.
func Coherent(z complex128, cutoff int) (State, error) {
	photons := squared(z)
	if !(photons <= mostPhotons) {
		return State{}, fmt.Errorf("the amplitude z of a coherent state must be finite with |z|² at most %g, not %v", float64(mostPhotons), z)
	}
	if lost := photonTail(photons, cutoff); lost > noticeableWeight {
		return State{}, fmt.Errorf("the cutoff %d loses %.2g of the weight of a coherent state of %.4g photons: use a cutoff of %d or more",
			cutoff, lost, photons, sufficientCutoff(photons, noticeableWeight))
	}
	if err := memory.Check("the coherent state", 32*float64(cutoff)); err != nil {
		return State{}, err
	}
	ket := make([]complex128, cutoff)
	fillCoherent(ket, z)
	return Ket(ket...)
}

// fillCoherent writes amplitudes proportional to z^k/√k!. It works outwards from
// the largest, because e^(−|z|²/2) underflows for a bright state.
func fillCoherent(ket []complex128, z complex128) {
	peak := min(int(squared(z)), len(ket)-1)
	ket[peak] = cmplx.Rect(1, float64(peak)*cmplx.Phase(z))
	for k := peak + 1; k < len(ket); k++ {
		ket[k] = divide(ket[k-1]*z, math.Sqrt(float64(k)))
	}
	for k := peak; k > 0; k-- {
		ket[k-1] = ket[k] * complex(math.Sqrt(float64(k)), 0) / z
	}
}

// photonTail is the Poisson probability of cutoff photons or more.
func photonTail(photons float64, cutoff int) float64 {
	if cutoff < 1 {
		return 1
	}
	return mathext.GammaIncReg(float64(cutoff), photons)
}

func sufficientCutoff(photons, weight float64) int {
	cutoff := int(photons) + 1
	for photonTail(photons, cutoff) > weight {
		cutoff++
	}
	return cutoff
}

// PSKAmplitudes returns the m amplitudes √photons·e^(2πij/m) of phase-shift keying.
func PSKAmplitudes(m int, photons float64) ([]complex128, error) {
	if err := checkConstellation(m, photons); err != nil {
		return nil, err
	}
	amplitudes := make([]complex128, m)
	for j := range amplitudes {
		amplitudes[j] = cmplx.Rect(math.Sqrt(photons), 2*math.Pi*float64(j)/float64(m))
	}
	return amplitudes, nil
}

// QAMAmplitudes returns the square grid of m = 4, 16, 64, ... amplitudes around zero
// whose mean |z|² is photons. It lists them row by row, from the lower left.
func QAMAmplitudes(m int, photons float64) ([]complex128, error) {
	if err := checkConstellation(m, photons); err != nil {
		return nil, err
	}
	side := int(math.Sqrt(float64(m)))
	if side < 2 || side*side != m {
		return nil, fmt.Errorf("QAM is a square grid, so m must be a square such as 4, 16 or 64, not %d: build other constellations with CQ and Coherent", m)
	}
	spacing, middle := math.Sqrt(6*photons/float64(m-1)), float64(side-1)/2
	amplitudes := make([]complex128, m)
	for j := range amplitudes {
		amplitudes[j] = complex(spacing*(float64(j%side)-middle), spacing*(float64(j/side)-middle))
	}
	return amplitudes, nil
}

func checkConstellation(m int, photons float64) error {
	if m < 1 {
		return fmt.Errorf("the number of signals m must be at least 1, not %d", m)
	}
	if !(photons >= 0 && photons <= mostPhotons) {
		return fmt.Errorf("the mean number of photons must lie in [0, %g], not %g", float64(mostPhotons), photons)
	}
	return memory.Check(fmt.Sprintf("a constellation of %d signals", m), 16*float64(m))
}

// PSK returns the channel of the coherent states of [PSKAmplitudes], in a Fock
// space so large that the cutoff changes nothing.
func PSK(m int, photons float64) (*Channel, error) { return constellation(PSKAmplitudes(m, photons)) }

// QAM returns the channel of the coherent states of [QAMAmplitudes], in a Fock
// space so large that the cutoff changes nothing.
func QAM(m int, photons float64) (*Channel, error) { return constellation(QAMAmplitudes(m, photons)) }

func constellation(amplitudes []complex128, err error) (*Channel, error) {
	if err != nil {
		return nil, err
	}
	brightest := 0.0
	for _, z := range amplitudes {
		brightest = max(brightest, squared(z))
	}
	return gatherKets(len(amplitudes), sufficientCutoff(brightest, negligibleWeight), func(j int, ket []complex128) error {
		fillCoherent(ket, amplitudes[j])
		_, err := normalise(j, ket)
		return err
	})
}

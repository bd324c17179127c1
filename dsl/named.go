package dsl

import (
	"petz/dsl/host"
	"petz/solverlib"
)

// BSC is the binary symmetric channel, which flips a bit with probability e.
//
//	Capacity(BSC(0.1), 1).Bits() // 1 − h(0.1)
func BSC(e float64) Channel { return newChannel(solverlib.BSC(e)) }

// BEC is the binary erasure channel, which erases a bit with probability e.
//
//	Capacity(BEC(0.3), 1).Bits() // 0.7
func BEC(e float64) Channel { return newChannel(solverlib.BEC(e)) }

// ZChannel is the channel that keeps a 0, and turns a 1 into a 0 with probability e.
//
//	Capacity(ZChannel(0.5), 1)
func ZChannel(e float64) Channel { return newChannel(solverlib.ZChannel(e)) }

// Trine is three pure qubit states, 120° apart on the Bloch sphere.
//
//	Capacity(Trine(), 0.6).Bits() // 1, at every order
func Trine() Channel { return newChannel(solverlib.Trine()) }

// PSK is phase-shift keying: m coherent states on a circle, of this mean photon number.
// It chooses its own dimension.
//
//	Capacity(PSK(4, 1), 0.6)
func PSK(m int, photons float64) Channel { return newChannel(solverlib.PSK(m, photons)) }

// QAM is quadrature amplitude modulation: m coherent states on a square grid, of this mean
// photon number under the uniform input. It chooses its own dimension.
//
//	Capacity(QAM(16, 2), 1)
func QAM(m int, photons float64) Channel { return newChannel(solverlib.QAM(m, photons)) }

// PSKAmplitudes are the amplitudes z of the coherent states of PSK(m, photons), letter by letter.
//
//	PSKAmplitudes(4, 1)
func PSKAmplitudes(m int, photons float64) []complex128 {
	return must(solverlib.PSKAmplitudes(m, photons))
}

// QAMAmplitudes are the amplitudes z of the coherent states of QAM(m, photons), letter by letter.
//
//	QAMAmplitudes(4, 2)
func QAMAmplitudes(m int, photons float64) []complex128 {
	return must(solverlib.QAMAmplitudes(m, photons))
}

// Photons gives each amplitude's mean photon number |z|², the cost for an energy Budget.
//
//	Capacity(QAM(16, 4), 1, Budget(Photons(QAMAmplitudes(16, 4)), 2))
func Photons(amplitudes []complex128) []float64 {
	return each(amplitudes, func(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) })
}

// RandomChannel is n random mixed states of dimension d. The same seed gives the same channel.
//
//	RandomChannel(128, 32, 1)
func RandomChannel(n, d, seed int) Channel {
	return newChannel(solverlib.RandomChannel(host.Current().Context(), n, d, seed))
}

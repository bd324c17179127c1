package herm

// NewSpectrum returns a copy of a known decomposition: ascending values, and their
// orthonormal vectors of dimension d, one after another.
func NewSpectrum(values []float64, vectors []complex128, d int) Spectrum {
	s := spectrumIn(Floats(spectrumSize(len(values), d)+width), len(values), d)
	copy(s.values, values)
	for i, z := range vectors {
		s.u.set(i/d, i%d, z)
	}
	return s
}

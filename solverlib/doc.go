// Package solverlib computes the Petz-Augustin capacity of classical-quantum
// channels, and the informations and error exponents around it.
//
// A [Channel] maps each of n letters to a [State] W_j of dimension d. With the
// Petz-Rényi divergence D(W‖Q) = log Tr[W^α Q^(1−α)]/(α−1), its capacity of
// order α is
//
//	C = max_p I_R(p) = max_p I_A(p) = min_Q max_j D(W_j‖Q)
//
// where I_R is the [RenyiInformation] and I_A the [AugustinInformation]. So any
// input p bounds C from below and any state Q bounds it from above. Every
// [Result] carries such a pair, and the bracket that the pair proves.
//
// Logarithms are natural and letters count from 0. States and channels are
// validated once, copy what they are given, never change, and are safe for
// concurrent use.
//
// The methods [FGM] and [BlahutArimoto] are those of Chu, Tseng and Li,
// "Algorithms for Computing the Petz-Augustin Capacity".
package solverlib

// Package dsl is what a notebook's cell sees without an import: states, channels, their
// Petz-Augustin capacities and error exponents, tables and figures.
//
//	W := CQ(Ket(1, 0), Ket(1, 1)).Then(Depolarizing(0.1))
//	Capacity(W, 0.6)
//
// It mirrors package solverlib without its contexts and errors. A failure panics with a
// [host.Failure], which ends a cell with one sentence; a compiled program may recover it.
// Informations and rates are in nats, letters count from 0, and distributions and costs
// are []float64.
package dsl

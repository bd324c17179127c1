// Package herm is the linear algebra of the solvers: packed Hermitian matrices, their
// eigendecompositions and functions, and vector kernels.
//
// A Hermitian d×d matrix A is packed as d² reals P: for i > j,
//
//	P[i*d+i] = A[i][i]    P[i*d+j] = √2·Re A[j][i]    P[j*d+i] = √2·Im A[j][i]
//
// so that Tr[AB] is the dot product of the packed forms. Entries i*d+j and j*d+i both belong to
// the pair {i, j}, so a Hadamard product with a real symmetric matrix is taken entry by entry.
//
// [Eigen] decomposes one matrix at a time, as a solver's loop needs. Householder reflections
// reduce it to a real tridiagonal matrix, and the implicit QL iteration diagonalises that. Its
// rotations are recorded and multiplied together as a real matrix, to which the reflections are
// then applied. [Diagonalise] decomposes a channel's states once, into a [Spectrum] each, from
// which [Powers] builds the rows that [Mix] and [Overlaps] pass over.
//
// Eigenvalues are in error by a few times d·ε·‖A‖ at most. Those of a diagonal matrix are exact.
// If A = D·B·D with D diagonal and B well conditioned and positive, pivoting keeps the small ones
// accurate relative to themselves too, in practice, down to about 1e-140·‖A‖.
//
// What a solver repeats does not allocate, once its workspace has been used. Results do not depend
// on the number of threads. They do differ in round-off between instruction sets: see package simd.
package herm

// Package herm is the linear algebra of the solvers: packed Hermitian matrices, their
// eigendecompositions and functions, and vector kernels.
//
// A Hermitian d×d matrix A is packed as d² reals P: for i > j,
//
//	P[i*d+i] = A[i][i]    P[i*d+j] = √2·Re A[j][i]    P[j*d+i] = √2·Im A[j][i]
//
// so that Tr[AB] is the dot product of the packed forms. Entries i*d+j and j*d+i both belong to
// the pair {i, j}, so a Hadamard product with a real symmetric matrix is taken entry by entry.
package herm

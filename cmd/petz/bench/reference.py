"""The three solvers in NumPy on BLAS and LAPACK, as the yardstick of `make bench`.

usage: reference.py STATES.npy ALPHA fgm|blahut-arimoto|auto

Prints the value and the seconds from the loaded states to the answer, as petz does.
"""

import json
import math
import sys
import time
from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Matrices = NDArray[np.complex128]

ITERATIONS = 1000
ACCURACY = 1e-9


class Objective:
    """f(p) = Tr S^(1/α) with S = Σ p_j W_j^α. Both passes over the letters are one real GEMV."""

    def __init__(self, states: Matrices, alpha: float) -> None:
        self.alpha = alpha
        self.letters, self.dim = states.shape[:2]
        values, vectors = np.linalg.eigh(states)
        scaled = vectors * (np.maximum(values, 0) ** alpha)[:, np.newaxis, :]
        self.table = np.matmul(scaled, vectors.conj().transpose(0, 2, 1)).view(np.float64).reshape(self.letters, -1)

    def uniform(self) -> Vector:
        return np.full(self.letters, 1 / self.letters)

    def average(self, p: Vector) -> Matrices:
        flat: Vector = np.dot(p, self.table)
        return flat.view(np.complex128).reshape(self.dim, self.dim)

    def f(self, p: Vector) -> float:
        return float(np.sum(np.maximum(np.linalg.eigvalsh(self.average(p)), 0) ** (1 / self.alpha)))

    def g(self, p: Vector) -> Vector:
        """α∇f(p), whose inner product with p is f(p)."""
        values, vectors = np.linalg.eigh(self.average(p))
        weight = np.dot(vectors * np.maximum(values, 0) ** (1 / self.alpha - 1), vectors.conj().T)
        overlaps: Vector = np.dot(self.table, weight.view(np.float64).reshape(-1))
        return overlaps

    def nats(self, f: float) -> float:
        return math.log(f) * self.alpha / (self.alpha - 1)


def gibbs(energy: Vector) -> Vector:
    weights: Vector = np.exp(energy.min() - energy)
    weights /= weights.sum()
    return weights


def fast_gradient(objective: Objective) -> float:
    p, gradient_sum = objective.uniform(), np.zeros(objective.letters)
    step_sum, smoothness, f_y = 0.0, 2.0, math.nan
    for _ in range(ITERATIONS):
        anchor, accepted = gibbs(gradient_sum), False
        smoothness /= 4
        while not accepted:
            smoothness *= 2
            step = (0.5 + math.sqrt(0.25 + smoothness * step_sum)) / smoothness
            share = step / (step_sum + step)
            x = p + share * (anchor - p)
            g = objective.g(x)
            tried_sum = gradient_sum + step / objective.alpha * g
            y = p + share * (gibbs(tried_sum) - p)
            move, f_y = y - x, objective.f(y)
            model = np.dot(g, x + move / objective.alpha) + smoothness * np.linalg.norm(move, 1) ** 2 / 2
            accepted = f_y <= model + ACCURACY * share / 2
        p, gradient_sum, step_sum = y, tried_sum, step_sum + step
    return objective.nats(f_y)


def blahut_arimoto(objective: Objective) -> float:
    order = objective.alpha
    p, log_traces = objective.uniform(), np.zeros(objective.letters)  # log Tr[W_j^α Q^(1−α)]
    for iteration in range(ITERATIONS + 1):
        if iteration:
            p = p * np.exp(log_traces / (order - 1))
            p /= p.sum()
        change = math.inf
        while change >= ACCURACY:
            tilted = p * np.exp(-log_traces)
            g = objective.g(tilted)
            previous, log_traces = log_traces, np.log(g) + (order - 1) * math.log(np.dot(tilted, g))
            change = float(np.max(np.abs(log_traces - previous)))
    return float(np.dot(p, log_traces) / (order - 1))


def nearest_distribution(point: Vector) -> Vector:
    descending = -np.sort(-point)
    level = np.max((np.cumsum(descending) - 1) / np.arange(1, point.size + 1))
    nearest: Vector = np.maximum(point - level, 0)
    return nearest


def spectral_gradient(objective: Objective) -> float:
    """Projected Barzilai-Borwein steps, kept below the largest of the last ten values."""
    p, length = objective.uniform(), 1.0
    g = objective.g(p)
    recent = deque([float(np.dot(p, g))], maxlen=10)
    while g.min() < (f := recent[-1]) * math.exp((objective.alpha - 1) * ACCURACY):
        direction = nearest_distribution(p - length / f * g) - p
        ceiling = max(recent) * (1 + 1e-14)
        for halvings in range(60):
            move = direction * 0.5**halvings
            g_next = objective.g(p + move)
            if (f_next := float(np.dot(p + move, g_next))) <= ceiling + 1e-4 * np.dot(g, move):
                break
        else:
            sys.exit("the line search failed")
        bend = float(np.dot(g_next - g, move))
        length = min(f * float(np.dot(move, move)) / bend, 1e6) if bend > 0 else 1e6
        p, g = p + move, g_next
        recent.append(f_next)
    return objective.nats(recent[-1])


METHODS: dict[str, Callable[[Objective], float]] = {
    "fgm": fast_gradient,
    "blahut-arimoto": blahut_arimoto,
    "auto": spectral_gradient,
}


def main(path: str, alpha: str, method: str) -> None:
    states = np.load(path)
    began = time.perf_counter()
    value = METHODS[method](Objective(states, float(alpha)))
    print(json.dumps({"value": value, "seconds": time.perf_counter() - began}))


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Floquet exponents by another method than the package's: Fourier collocation and Newton."""

import numpy as np


def refined(terms, period, guess, points=81):
    """The exponent near ``guess`` of x′ = Σ A(t) x(t − τ(t)), for ``terms`` of functions (A, τ).

    With x = e^(λt) p(t), the values of the periodic p at even points obey N(λ) p = 0.
    """
    times = period * np.arange(points) / points
    waves = 2j * np.pi / period * (np.arange(points) - points // 2)
    to_waves = np.exp(-np.outer(waves, times)) / points
    states = len(np.atleast_2d(terms[0][0](0.0)))
    derivative = np.kron(np.exp(np.outer(times, waves)) * waves @ to_waves, np.eye(states))
    parts = []
    for matrix, delay in terms:
        lags = np.array([delay(t) for t in times], dtype=float)
        shift = np.exp(np.outer(times - lags, waves)) @ to_waves
        values = np.array([np.atleast_2d(matrix(t)) for t in times])
        blocks = np.einsum("ij,iab->iajb", shift, values).reshape(derivative.shape)
        parts.append((lags.repeat(states)[:, None], blocks))
    identity, exponent = np.eye(len(derivative)), complex(guess) + 1e-7 + 1e-7j
    vector = np.cos(np.arange(len(identity)) / len(identity)) + 0j
    for step in range(7):
        delayed = [(lags, np.exp(-exponent * lags) * blocks) for lags, blocks in parts]
        N = derivative + exponent * identity - sum(blocks for _, blocks in delayed)
        slope = identity + sum(lags * blocks for lags, blocks in delayed)
        image = np.linalg.solve(N, slope @ vector)
        if step > 1:  # The first steps only find the vector.
            exponent -= (image.conj() @ vector) / (image.conj() @ image)
        vector = image / np.linalg.norm(image)
    return exponent

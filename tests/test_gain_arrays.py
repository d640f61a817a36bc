"""Gains and networks take and give arrays as a NumPy user expects."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import symtppf as st


@pytest.mark.parametrize("digits", [10, 30])
@pytest.mark.parametrize("B", [[0, 1], np.eye(2)])
def test_a_precise_gain_value_keeps_its_shape(B, digits):
    gain = st.tpf(st.Plant([[0, 1], [0, 0]], B, delays=1))
    K, doubles = gain("0.3", digits=digits), gain(0.3)
    assert np.array(K).shape == doubles.shape
    assert np.array(K).dtype == (float if digits <= 15 else object)
    product = np.asarray(np.ones(len(doubles)) @ K, dtype=float)
    np.testing.assert_allclose(product, doubles.sum(axis=0), rtol=1e-10)


def test_a_pickled_gain_value_does_too():
    path = Path(__file__).parent / "release" / "0.1.0" / "pickles" / "gain_value.pickle"
    assert np.array(pickle.loads(path.read_bytes()), dtype=float).shape == (1, 4)


@pytest.mark.parametrize("call", [st.tpf(st.Plant(0, 1, delays=1)), st.Network])
def test_a_huge_range_is_refused_before_it_is_copied(call):
    with pytest.raises(st.LimitError):
        call(range(1, 10**10))

import pytest
from flint import ctx


@pytest.fixture(autouse=True)
def enough_bits():
    with ctx.workprec(128):
        yield

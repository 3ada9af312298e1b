import pytest
from helpers import EXAMPLES
from hypothesis import settings

import strutfield as sf

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=200)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def b2():
    return sf.run(sf.read_model(EXAMPLES / "houston-b2.toml"))

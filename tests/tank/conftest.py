import pandas as pd
import pytest

from analysis.replication.published import read_publication
from analysis.tank import Fiscal, simulate_observations


@pytest.fixture(scope="session")
def results(default_results):
    return default_results("tank")


@pytest.fixture(scope="session")
def printed():
    """A function from an exhibit's name to the numbers that the thesis printed in it."""
    cells = pd.DataFrame(map(vars, read_publication("tank").cells))
    numbers = cells.set_index(["exhibit", "row", "column"])["published"].astype(float)
    return lambda exhibit: numbers[exhibit].unstack()


@pytest.fixture
def observations():
    return simulate_observations(Fiscal(), seed=1)


@pytest.fixture
def with_gaps(observations):
    """A late start, a blank quarter and scattered holes."""
    holed = observations.copy()
    holed.iloc[:16, 2] = holed.iloc[30] = holed.iloc[5::7, 0] = holed.iloc[-1, 4:] = float("nan")
    return holed

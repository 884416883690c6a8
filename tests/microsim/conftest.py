import pytest

from analysis.microsim import Parameters, synthetic_population
from tests.microsim import microdata


@pytest.fixture(scope="session")
def small():
    """Parameters at which a whole run takes a fraction of a second."""
    sizes = {
        "synthetic_people": 4_000,
        "drug.people": 2_000,
        "sensitivity.draws": 10,
        "markov.paths": 100,
    }
    return Parameters().with_changes(sizes)


@pytest.fixture(scope="session")
def population():
    return synthetic_population(20_000)


@pytest.fixture(scope="session")
def coded():
    return microdata.coded_persons(3_000)


@pytest.fixture(scope="session")
def records(coded):
    return microdata.records(coded)


@pytest.fixture
def layout_file(tmp_path):
    path = tmp_path / "input_PNADC.txt"
    path.write_text(microdata.layout_text(), encoding="latin-1")
    return path


@pytest.fixture(scope="session")
def rscript(require_program):
    return require_program("Rscript")

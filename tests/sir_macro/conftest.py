import pytest

from analysis.replication.published import read_publication


@pytest.fixture(scope="session")
def results(default_results):
    return default_results("sir-macro")


@pytest.fixture(scope="session")
def sao_paulo(results):
    return results.economies["SP"]


@pytest.fixture(scope="session")
def printed():
    """A function from an exhibit, a row and a column to the number that the study printed."""
    cells = read_publication("sir-macro").cells
    numbers = {(cell.exhibit, cell.row, cell.column): float(cell.published) for cell in cells}
    return lambda *place: numbers[place]

"""A sweep at a usual size and at ten times that."""

import tempfile

from tests.benchmarks.harness import Measurement, best_time, peak_memory
from tests.programs import SMALL_STUDY, invoke

METHOD = "The SIR-macro study for one state, with the table, plots and records written"


def sweep(points):
    values = ",".join(str(100 + point) for point in range(points))
    with tempfile.TemporaryDirectory() as folder:
        grid = f"initial_infected={values}"
        assert invoke("sweep", "sir-macro", grid, *SMALL_STUDY, "--out", folder).exit_code == 0


def measure():
    sweep(1)
    usual, large = (best_time(lambda n=n: sweep(n), repeats=1, warm_up=False) for n in (4, 40))
    growth = peak_memory(lambda: sweep(40)) / peak_memory(lambda: sweep(4))
    return [
        Measurement("A sweep of 4 points", usual, "s", method=METHOD),
        Measurement("Time of 40 points over that of 4", large / usual, "times", at_most=10),
        Measurement("Memory of 40 points over that of 4", growth, "times", at_most=10),
    ]

"""The likelihood and posterior density of essay 1, and data simulated from its model."""

import numpy as np
import pandas as pd

from analysis.errors import InputError, SolverError, suggestion
from analysis.tank import kernel
from analysis.tank.algebra import names_in
from analysis.tank.equations import MEASUREMENT
from analysis.tank.model import Model, measured_model
from analysis.tank.parameters import MOST_OBSERVATIONS, Fiscal
from analysis.tank.priors import priors
from analysis.tank.solver import checked_seed, fast_policy, history, solve, whole_number
from analysis.tank.symbols import PARAMETERS

THESIS_SAMPLE = ("2002Q2", "2019Q4")
_BURN_IN = 2000  # quarters simulated and thrown away, so that a sample starts anywhere


class PosteriorDensity:
    """The posterior kernel of the 31 estimated parameters; `economy` supplies the others."""

    def __init__(self, observations: pd.DataFrame, economy: Fiscal, specification: str) -> None:
        if not isinstance(economy, Fiscal):
            raise InputError("Only essay 1 is estimated: pass Fiscal parameters.")
        self.model = measured_model(specification)
        self.priors = priors()
        self.data = checked_observations(observations)
        self.values = self.model.values(economy.flat())
        self.estimated = estimated_positions(self.model)
        self._observed = _observed_rows(self.model, list(observations.columns))

    def log_likelihood(self, values: np.ndarray) -> float:
        """Return the log likelihood at all the model's parameters; minus infinity if unsolved."""
        policy = fast_policy(self.model, values)
        if policy is None:
            return -np.inf
        return kernel.log_likelihood(policy, self._observed, self.model.states, self.data)

    def __call__(self, estimated: np.ndarray) -> float:
        """Return the log prior plus the log likelihood."""
        log_prior = self.priors.log_density(estimated)
        if not np.isfinite(log_prior):
            return -np.inf
        values = self.values.copy()
        values[self.estimated] = estimated
        return log_prior + self.log_likelihood(values)

    def unbounded(self, free: np.ndarray) -> float:
        """Return the log density of the unbounded coordinates in which the chains move."""
        return self(self.priors.constrain(free)) + float(self.priors.log_jacobian(free))


def estimated_positions(model: Model) -> np.ndarray:
    """Return where each estimated parameter sits among the model's."""
    names = [PARAMETERS[symbol] for symbol in model.parameters]
    return np.array([names.index(name) for name in priors().names])


def log_likelihood(
    observations: pd.DataFrame, economy: Fiscal, specification: str = "published"
) -> float:
    """Return the Kalman-filter log likelihood of essay 1's model.

    Parameters
    ----------
    observations
        One row a quarter and one column for each of any of the seven observables, in log
        deviations (0.01 is 1%). Missing values are skipped.
    economy
        The parameters at which to evaluate it.
    specification
        ``"published"``, ``"minimal"`` or ``"consistent"``.
    """
    solve(economy, specification)  # to name the cause if there is no unique solution
    density = PosteriorDensity(observations, economy, specification)
    value = density.log_likelihood(density.values)
    if not np.isfinite(value):
        raise SolverError("The likelihood does not exist here: the forecast variance is singular.")
    return value


def simulate_observations(
    economy: Fiscal, specification: str = "published", quarters: int = 71, seed: int = 0
) -> pd.DataFrame:
    """Return the seven observables of a history simulated from essay 1's model."""
    whole_number("The number of quarters", quarters, MOST_OBSERVATIONS)
    random = np.random.default_rng(checked_seed(seed))
    solve(economy, specification)
    model = measured_model(specification)
    policy = fast_policy(model, model.values(economy.flat()))
    if policy is None:
        raise SolverError("These parameters lie on the edge of determinacy; nothing was simulated.")
    shocks = random.standard_normal((_BURN_IN + quarters, len(model.shocks)))
    path = history(model, policy, shocks)[_BURN_IN:, _observed_rows(model, list(MEASUREMENT))]
    index = pd.period_range(THESIS_SAMPLE[0], periods=quarters, freq="Q", name="quarter")
    return pd.DataFrame(path, index=index, columns=list(MEASUREMENT))


def checked_observations(observations: pd.DataFrame) -> np.ndarray:
    """Return the observations as an array, or raise `InputError`."""
    for name in observations.columns:
        if name not in MEASUREMENT:
            hint = suggestion(str(name), MEASUREMENT) or f" They are {', '.join(MEASUREMENT)}."
            raise InputError(f"{name!r} is not one of the observables.{hint}")
    if observations.columns.has_duplicates:
        raise InputError("The observations have the same column twice.")
    if len(observations) > MOST_OBSERVATIONS:
        raise InputError(
            f"There are {len(observations)} quarters; the limit is {MOST_OBSERVATIONS}."
        )
    try:
        data = np.array(observations.to_numpy(dtype=float, na_value=np.nan), order="C")
    except (TypeError, ValueError):
        raise InputError("The observations must be numbers.") from None
    if np.isinf(data).any() or np.isnan(data).all():
        raise InputError("The observations must be finite, and not all missing.")
    return data


def _observed_rows(model: Model, names: list[str]) -> np.ndarray:
    return np.array([model.variables.index(names_in(MEASUREMENT[name])[0]) for name in names])

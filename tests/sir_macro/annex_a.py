"""A plain implementation of the study's Annex A: the yardstick for accuracy and for speed.

It works in reais and hours, guesses three sequences of hours and hands them to a generic root
finder. It shares no equation with the package, only the calibrated numbers.
"""

import numpy as np
from scipy.optimize import fsolve


def evaluate(guess, economy, mu, as_printed=False):
    """The annex's three residuals, the paths and welfare, for guessed hours.

    `as_printed` leaves 1 + mu out of the infected's condition, as the annex does.
    """
    wage, theta = economy.productivity, economy.work_disutility
    beta, phi = economy.discount_factor, economy.infected_productivity
    pi_1, pi_2, pi_3 = economy.transmission_coefficients
    pi_r, pi_d = economy.recovery_probability, economy.death_probability
    vaccine, cure = economy.vaccine_probability, economy.treatment_probability
    weeks = len(mu)
    n_s, n_i, n_r = guess.reshape(3, weeks)

    def utility(consumption, hours):
        return np.log(consumption) - theta / 2 * hours**2

    c_r = wage / ((1 + mu) * theta * n_r)
    transfer = (1 + mu) * c_r - wage * n_r
    c_i = phi * wage / (theta * n_i) / (1 if as_printed else 1 + mu)
    c_s = (wage * n_s + transfer) / (1 + mu)
    u_s, u_i, u_r = utility(c_s, n_s), utility(c_i, n_i), utility(c_r, n_r)

    s, i, r = np.zeros((3, weeks + 1))
    tau, death = np.zeros((2, weeks))
    i[0] = economy.initial_infected_share
    s[0] = 1 - i[0]
    for t in range(weeks):
        tau[t] = (pi_1 * c_s[t] * c_i[t] + pi_2 * n_s[t] * n_i[t] + pi_3) * i[t]
        death[t] = pi_d + economy.kappa * i[t] ** 2
        s[t + 1] = s[t] - tau[t] * s[t]
        i[t + 1] = i[t] + tau[t] * s[t] - (pi_r + death[t]) * i[t]
        r[t + 1] = r[t] + pi_r * i[t]

    healthy = utility(economy.consumption, economy.hours) / (1 - beta)
    ill = utility(phi * economy.consumption, economy.hours)
    ill += beta * ((1 - cure) * pi_r + cure) * healthy
    ill /= 1 - beta * (1 - cure) * (1 - pi_r - pi_d)
    v_s, v_i, v_r = np.full((3, weeks + 1), healthy)
    v_i[weeks] += (1 - cure) ** weeks * (ill - healthy)
    for t in reversed(range(weeks)):
        v_r[t] = u_r[t] + beta * v_r[t + 1]
        untreated = (1 - pi_r - death[t]) * v_i[t + 1] + pi_r * v_r[t + 1]
        v_i[t] = u_i[t] + beta * ((1 - cure) * untreated + cure * v_r[t + 1])
        unvaccinated = (1 - tau[t]) * v_s[t + 1] + tau[t] * v_i[t + 1]
        v_s[t] = u_s[t] + beta * ((1 - vaccine) * unvaccinated + vaccine * v_r[t + 1])

    s, i, r = s[:-1], i[:-1], r[:-1]
    lambda_tau = beta * (1 - vaccine) * (v_i[1:] - v_s[1:])
    lambda_s = (1 / c_s + lambda_tau * pi_1 * i * c_i) / (1 + mu)
    consumption = s * c_s + i * c_i + r * c_r
    residuals = np.concatenate(
        [
            (1 + mu) * c_i - phi * wage * n_i - transfer,
            mu * consumption - transfer * (s + i + r),
            -theta * n_s + wage * lambda_s + lambda_tau * pi_2 * i * n_i,
        ]
    )
    paths = {"infected": i, "consumption": consumption / economy.consumption}
    return residuals, paths, s[0] * v_s[0] + i[0] * v_i[0]


def solve(economy, mu, start=None, as_printed=False):
    """The equilibrium's hours, paths and welfare."""
    if start is None:
        start = np.tile(economy.hours / np.sqrt(1 + mu), 3)
    hours, _, status, message = fsolve(
        lambda guess: evaluate(guess, economy, mu, as_printed)[0],
        start,
        xtol=1e-10,
        full_output=True,
    )
    residuals, paths, welfare = evaluate(hours, economy, mu, as_printed)
    assert np.abs(residuals).max() < 1e-6, (status, message)
    return hours, paths, welfare


def gradient(economy, mu, hours, welfare, weeks, step=1e-4):
    """Forward differences of welfare in some weeks' rates: one new equilibrium each."""
    slopes = []
    for week in weeks:
        moved = mu.copy()
        moved[week] += step
        slopes.append((solve(economy, moved, start=hours)[2] - welfare) / step)
    return np.array(slopes)

"""Social circles, stored the way the day loop needs them: for each agent, who watches them."""

import numpy as np
from numba import njit

from analysis.urban_abm.draws import CIRCLE, stream, uniform
from analysis.urban_abm.state import wide


@njit(cache=True)
def draw_circles(
    key: np.uint64, city: np.ndarray, circle: np.ndarray, first_native: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Give each agent `circle` distinct friends among the natives of the agent's first city.

    The watchers of agent i are ``watchers[first_watcher[i]:first_watcher[i + 1]]``.
    """
    agents = len(city)
    first_watcher = np.zeros(agents + 1, np.int32)
    watchers = np.empty(0, np.int32)
    friends = np.empty(np.iinfo(np.int8).max, np.int64)
    # The same draws are made twice, to count and then to fill, which halves the memory needed.
    for filling in range(2):
        for agent in range(agents):
            first = first_native[city[agent]]
            natives = first_native[city[agent] + 1] - first
            draws = stream(key, CIRCLE, agent, wide(0))
            found = attempt = 0
            while found < circle[agent]:
                friend = first + int(uniform(draws, attempt) * natives)
                attempt += 1
                is_new = friend != agent
                for earlier in range(found):
                    is_new &= friends[earlier] != friend
                if not is_new:
                    continue
                friends[found] = friend
                found += 1
                if filling:
                    first_watcher[friend] -= 1
                    watchers[first_watcher[friend]] = agent
                else:
                    first_watcher[friend] += 1
        if not filling:
            for agent in range(agents):
                first_watcher[agent + 1] += first_watcher[agent]
            watchers = np.empty(first_watcher[agents], np.int32)
    return first_watcher, watchers

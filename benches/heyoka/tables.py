"""The measurements. race.py runs this with the packages that it needs."""

import math
import statistics
import sys
from collections.abc import Callable

import mpmath as mp
from contestants import Contestant, Heyoka, HeyokaBatch, Ours, Server
from problems import KEPLER, PENDULUM, SMALL, Problem, kepler_start, six_bodies

ROUNDS = 40
STATES = 32
BATCH_SIZES = [4, 8, 16, 32]


def race(ours: Ours, peers: list[Contestant], states: list[float], end: float) -> float:
    """The fastest peer's time over ours. They take turns, and each keeps its best round."""
    expected = ours.run(states, 5.0).states
    for peer in peers:
        found = peer.run(states, 5.0).states
        assert max(abs(a - b) for a, b in zip(found, expected, strict=True)) < 1e-9
    rounds = [[own.run(states, end) for own in [ours, *peers]] for _ in range(ROUNDS)]
    own, *others = [min(run.seconds for run in runs) for runs in zip(*rounds, strict=True)]
    details = [f"{1e3 * seconds:.2f} ms" for seconds in [own, *others]]
    print(ours.problem.name, details, [run.steps for run in rounds[0]], file=sys.stderr)
    return float(min(others) / own)


def neighbours(problem: Problem) -> list[float]:
    return [value * (1 + 1e-4 * number) for number in range(STATES) for value in problem.start]


def speed(server: Server) -> None:
    print("| problem | one orbit | many |\n|---|---|---|")
    rows = []
    for problem in SMALL:
        ours = Ours(server, problem)
        batches: list[Contestant] = [HeyokaBatch(problem, size) for size in BATCH_SIZES]
        one = race(ours, [Heyoka(problem)], problem.start, problem.end)
        many = race(ours, batches, neighbours(problem), problem.end / 4)
        print(f"| {problem.title} | {one:.2f} | {many:.2f} |")
        rows.append((one, many))
    one, many = (statistics.geometric_mean(column) for column in zip(*rows, strict=True))
    print(f"| geometric mean | {one:.2f} | {many:.2f} |")


def large(server: Server) -> None:
    problem = six_bodies()
    ours = Ours(server, problem)
    for compact, mode in [(True, "compact"), (False, "default")]:
        one = race(ours, [Heyoka(problem, compact)], problem.start, problem.end)
        batches: list[Contestant] = [HeyokaBatch(problem, size, compact) for size in (4, 8)]
        many = race(ours, batches, neighbours(problem), problem.end / 4)
        print(f"| {problem.title}, against its {mode} mode | {one:.2f} | {many:.2f} |")


def pendulum_error(start: list[float], end: float, state: list[float]) -> float:
    """From rest, the angle is given by Jacobi's elliptic functions."""
    modulus = mp.sin(mp.mpf(start[0]) / 2)
    return float(state[0] - 2 * mp.asin(modulus * mp.ellipfun("cd", end, m=modulus**2)))


def energy(state: list[float]) -> mp.mpf:
    x, u, y, v = map(mp.mpf, state)
    return (u**2 + v**2) / 2 - 1 / mp.hypot(x, y)


def kepler_error(start: list[float], end: float, state: list[float]) -> float:
    axis = -1 / (2 * energy(start))
    eccentricity, mean = 1 - start[0] / axis, end / axis**1.5
    anomaly = mp.findroot(
        lambda own: own - eccentricity * mp.sin(own) - mean, (mean - 1, mean + 1), solver="anderson"
    )
    x = axis * (mp.cos(anomaly) - eccentricity)
    y = axis * mp.sqrt(1 - eccentricity**2) * mp.sin(anomaly)
    return float(mp.hypot(state[0] - x, state[2] - y))


def energy_drift(start: list[float], _end: float, state: list[float]) -> float:
    return float(energy(state) / energy(start) - 1)


def compare_errors(
    ours: Ours,
    title: str,
    starts: list[list[float]],
    end: float,
    error: Callable[[list[float], float, list[float]], float],
) -> None:
    """Prints the root mean square of the errors, for us and for heyoka."""
    contestants: list[Contestant] = [ours, Heyoka(ours.problem)]
    cells = []
    for contestant in contestants:
        errors = [error(start, end, contestant.run(start, end).states) for start in starts]
        cells.append(f"{math.sqrt(statistics.fmean(own**2 for own in errors)):.1e}")
    print(f"| {title} | {' | '.join(cells)} |")


def accuracy(server: Server) -> None:
    mp.mp.dps = 40
    print("| error | ours | heyoka's |\n|---|---|---|")
    swings = [[0.1 + 0.07 * number, 0.0] for number in range(40)]
    orbits = [kepler_start(0.05 + 0.85 * number / 39) for number in range(40)]
    pendulum, kepler = Ours(server, PENDULUM), Ours(server, KEPLER)
    compare_errors(pendulum, "a pendulum's angle at t = 1000", swings, 1000.0, pendulum_error)
    compare_errors(kepler, "Kepler's position at t = 1000", orbits, 1000.0, kepler_error)
    compare_errors(kepler, "its energy after 10^5 orbits", orbits[::5], 2e5 * math.pi, energy_drift)


def main() -> None:
    sections = {"speed": speed, "large": large, "accuracy": accuracy}
    chosen = sys.argv[1:] or list(sections)
    if not set(chosen) <= set(sections):
        sys.exit(f"the sections are {', '.join(sections)}")
    server = Server()
    for name in chosen:
        sections[name](server)


if __name__ == "__main__":
    main()

"""The problems, as heyoka takes them. orbits.rs has the same equations under the same names."""

import math
from dataclasses import dataclass
from typing import Any

import heyoka as hy


@dataclass(frozen=True)
class Problem:
    name: str
    title: str
    # Pairs of a variable and its derivative, in the order of our state.
    equations: list[Any]
    start: list[float]
    end: float


def kepler_start(eccentricity: float) -> list[float]:
    """At the pericentre of an orbit whose period is 2 pi."""
    speed = math.sqrt((1 + eccentricity) / (1 - eccentricity))
    return [1 - eccentricity, 0.0, 0.0, speed]


def six_bodies() -> Problem:
    """A star and five planets on slightly inclined circles."""
    masses = [1.0] + [0.001] * 5
    # heyoka has a body's position and then its velocity; we have each coordinate with its rate.
    model = hy.model.nbody(6, masses=masses)
    order = [6 * body + offset for body in range(6) for offset in (0, 3, 1, 4, 2, 5)]
    start = [0.0] * 6
    for planet in range(5):
        radius, angle = 1.8**planet, 2.4 * planet
        cosine, sine, speed = math.cos(angle), math.sin(angle), radius**-0.5
        start += [radius * cosine, -speed * sine, radius * sine, speed * cosine, 0.0, 0.02 * speed]
    return Problem("six-body", "six bodies", [model[at] for at in order], start, 100.0)


q, x, y, z, u, v = hy.make_vars("q", "x", "y", "z", "u", "v")
attraction = (x**2 + y**2) ** -1.5

PENDULUM = Problem("pendulum", "pendulum", [(q, v), (v, -hy.sin(q))], [2.0, 0.0], 2000.0)
KEPLER = Problem(
    "kepler",
    "Kepler, e = 0.9",
    [(x, u), (u, -x * attraction), (y, v), (v, -y * attraction)],
    kepler_start(0.9),
    500.0,
)
SMALL = [
    PENDULUM,
    Problem(
        "lorenz",
        "Lorenz",
        [(x, 10.0 * (y - x)), (y, x * (28.0 - z) - y), (z, x * y - 8 / 3 * z)],
        [1.0, 1.0, 1.0],
        400.0,
    ),
    Problem(
        "henon-heiles",
        "Hénon and Heiles",
        [(x, u), (u, -x - 2.0 * x * y), (y, v), (v, -y - x**2 + y**2)],
        [0.0, 0.42, 0.1, 0.0],
        4000.0,
    ),
    KEPLER,
    Problem(
        "three-body",
        "restricted three bodies",
        hy.model.cr3bp(mu=0.01),
        [-0.45, 0.8, 0.0, -0.8, -0.45, 0.58],
        1000.0,
    ),
]

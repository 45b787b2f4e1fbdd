"""The two integrators behind one interface."""

import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import heyoka as hy
import numpy as np
from problems import Problem


@dataclass(frozen=True)
class Run:
    seconds: float
    # 0 for a batch.
    steps: int
    # End to end.
    states: list[float]


class Contestant(Protocol):
    def run(self, states: list[float], end: float) -> Run: ...


class Server:
    """The process of orbits.rs."""

    def __init__(self) -> None:
        self.process = subprocess.Popen(
            ["cargo", "bench", "--quiet", "--bench", "orbits"],
            cwd=Path(__file__).parent,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def ask(self, line: str) -> Run:
        assert self.process.stdin and self.process.stdout
        print(line, file=self.process.stdin, flush=True)
        seconds, steps, *states = self.process.stdout.readline().split()
        return Run(float(seconds), int(steps), [float(value) for value in states])


@dataclass(frozen=True)
class Ours:
    server: Server
    problem: Problem

    def run(self, states: list[float], end: float) -> Run:
        mode = "one" if len(states) == len(self.problem.start) else "many"
        values = " ".join(map(repr, states))
        return self.server.ask(f"{self.problem.name} {mode} {end!r} {values}")


class Heyoka:
    """Its compilation is not timed."""

    def __init__(self, problem: Problem, compact: bool = False) -> None:
        self.orbit = hy.taylor_adaptive(problem.equations, problem.start, compact_mode=compact)

    def run(self, states: list[float], end: float) -> Run:
        self.orbit.time, self.orbit.state[:] = 0.0, states
        started = time.perf_counter()
        steps = self.orbit.propagate_until(end)[3]
        return Run(time.perf_counter() - started, steps, self.orbit.state.tolist())


class HeyokaBatch:
    """Only the calls that integrate are timed."""

    def __init__(self, problem: Problem, size: int, compact: bool = False) -> None:
        start = np.array([problem.start] * size).T.copy()
        self.orbits = hy.taylor_adaptive_batch(problem.equations, start, compact_mode=compact)

    def run(self, states: list[float], end: float) -> Run:
        width, size = self.orbits.state.shape
        seconds, ends = 0.0, []
        for batch in np.reshape(states, (-1, size, width)):
            self.orbits.set_time(0.0)
            self.orbits.state[:] = batch.T
            started = time.perf_counter()
            self.orbits.propagate_until(end)
            seconds += time.perf_counter() - started
            ends += self.orbits.state.T.flatten().tolist()
        return Run(seconds, 0, ends)

"""Inverts a hot table at a million random states, counts the failures, and times the calls."""

import argparse
import ctypes as c
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from harness import Array, Finding, judge

GIVEN = ("eps", "temperature", "entropy", "press")
ROWS = ("rho", "Y_e", "temperature", "eps", "press", "sound_speed_squared", "entropy")
State = dict[str, Array]


def struct(*members: Any) -> Any:
    """A C struct of these values, in order."""
    fields = [(f"m{n}", type(member)) for n, member in enumerate(members)]
    return type("Struct", (c.Structure,), {"_fields_": fields})(*members)


def padded(values: Any, cells: int) -> Array:
    return np.append(np.broadcast_to(np.asarray(values, float), cells), [np.nan] * 8)


class HotTable:
    """The plugin, called through the tables of abi.h with the least host that it needs."""

    def __init__(self, build: Path, file: Path | str) -> None:
        self.log: list[str] = []
        self.seconds = 0.0
        path = c.create_string_buffer(str(file).encode())

        def option(_host: int, _name: int, value: Any) -> int:
            value[1] = c.addressof(path)
            return 1

        note = c.CFUNCTYPE(None, c.c_void_p, c.c_int32, c.c_char_p)
        calls = [
            c.CFUNCTYPE(c.c_int32, c.c_void_p, c.c_void_p, c.POINTER(c.c_void_p))(option),
            c.CFUNCTYPE(None, c.c_void_p, c.c_void_p)(lambda *_: None),
            (c.c_void_p * 5)(),
            note(lambda _host, _severity, text: self.log.append(text.decode())),
        ]
        # The size ends the host at `log`; eight words that describe the grid come before `option`.
        host = struct(c.c_size_t(8 * 17), (c.c_double * 8)(), *calls)
        library = c.CDLL(str(build / "lib" / "folia" / "plugins" / "hot_table.so"))
        library.folia_plugin.restype = c.POINTER(c.c_void_p)
        create, _, find_interface = library.folia_plugin()[6:9]
        self.instance = c.c_void_p()
        self.call(create, c.byref(host), c.byref(self.instance))
        find = c.CFUNCTYPE(c.POINTER(c.c_void_p), c.c_char_p)(find_interface)
        self.cold, self.hot = find(b"folia.eos.1"), find(b"folia.eos.2")
        self.ranges = np.zeros((3, 2))  # of rho, the temperature and Y_e
        self.call(self.hot[1], self.instance, self.ranges.ctypes.data)

    def call(self, function: int, *arguments: Any) -> None:
        typed = c.CFUNCTYPE(c.c_char_p, *[c.c_void_p] * len(arguments))(function)
        start = time.thread_time()
        error = typed(*arguments)
        self.seconds = time.thread_time() - start
        if error:
            raise RuntimeError(error.decode())

    def call_on_rows(self, function: int, given: int, names: Any, state: State) -> State:
        cells = len(state["rho"])
        rows = {name: padded(state.get(name, 0), cells) for name in names}
        pointers = [c.c_void_p(values.ctypes.data) for values in rows.values()]
        row = struct(c.c_size_t(16 + 8 * len(rows)), c.c_int32(cells), c.c_int32(given), *pointers)
        self.call(function, self.instance, c.byref(row))
        return {name: values[:cells] for name, values in rows.items()}

    def evaluate_hot(self, given: str, state: State) -> State:
        return self.call_on_rows(self.hot[2], GIVEN.index(given), ROWS, state)

    def evaluate(self, state: State) -> State:
        return self.call_on_rows(self.cold[2], 0, ("rho", *ROWS[3:6]), state)

    def beta_equilibrium(self, rho: Array) -> Array:
        densities, Y_e = padded(rho, len(rho)), padded(0, len(rho))
        self.call(self.hot[3], self.instance, len(rho), densities.ctypes.data, Y_e.ctypes.data)
        return Y_e[: len(rho)]

    def random_states(self, count: int) -> State:
        """Uniform over the whole table in log rho, log T and Y_e."""
        shares = np.random.default_rng(1).random((3, count))
        lowest, highest = self.ranges[:, :1], self.ranges[:, 1:]
        rho, temperature = lowest[:2] * (highest[:2] / lowest[:2]) ** shares[:2]
        Y_e = lowest[2] + (highest[2] - lowest[2]) * shares[2]
        state = {"rho": rho, "temperature": temperature, "Y_e": Y_e}
        return self.evaluate_hot("temperature", state)


def round_trips(table: HotTable, count: int) -> Iterator[Finding]:
    """Finds each state's temperature without a guess, and evaluates the table there again."""
    states = table.random_states(count)
    for given, floor in {"eps": 1e-3, "entropy": 1e-3, "press": 0.0}.items():
        found = table.evaluate_hot(given, states | {"temperature": np.zeros(count)})
        again = table.evaluate_hot("temperature", found)[given]
        # A pressure is moved if it lies beyond those at the two ends of the temperature's range.
        wanted = found[given] if given == "press" else states[given]
        error = np.abs(again - wanted) / (np.abs(wanted) + floor)
        yield Finding(f"from {given}, largest error", error.max(), 0, 1e-12)
        yield Finding(f"from {given}, failures", np.count_nonzero(~(error <= 1e-12)), 0, 0)
        guessed = table.evaluate_hot(given, states)
        differ = np.any([guessed[name] != found[name] for name in ROWS], axis=0)
        yield Finding(f"from {given}, states that a guess changes", np.count_nonzero(differ), 0, 0)


def nanoseconds(table: HotTable, given: str, states: State) -> float:
    times = []
    for _ in range(5):
        table.evaluate_hot(given, states)
        times.append(table.seconds)
    return 1e9 * min(times) / len(states["rho"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    table = HotTable(Path("build"), parser.parse_args().file)
    print(*table.log, sep="\n")
    # Neighbouring cells of a run hold similar states.
    near = {name: np.repeat(values, 100) for name, values in table.random_states(200).items()}
    print(f"ns a state, from the temperature: {nanoseconds(table, 'temperature', near):.1f}")
    print(f"ns a state, from eps with a guess: {nanoseconds(table, 'eps', near):.1f}")
    del near["temperature"]
    print(f"ns a state, from eps without one: {nanoseconds(table, 'eps', near):.1f}")
    return judge("round trip", round_trips(table, 10**6))


if __name__ == "__main__":
    sys.exit(main())

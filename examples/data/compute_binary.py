#!/usr/bin/env python3
"""Computes a neutron-star binary for the lorene_binary plugin with LORENE's init_bin and coal.

Needs g++ and Debian's liblorene-dev and lorene-codes-src.
"""

import argparse
import re
import shutil
import subprocess
import sys
from pathlib import Path

SOURCES = Path("/usr/share/lorene/Codes/Bin_star")
HEADERS = Path("/usr/include/lorene/C++/Include")

# LORENE's unit of density where G = c = M_sun = 1, from its own constants.
G, C, SOLAR_MASS = 6.6738e-11, 299792458.0, 1.9885e30
NUCLEAR_DENSITY = 1.66e17 * (G * SOLAR_MASS / C**2) ** 3 / SOLAR_MASS

DOMAIN_RADII = (0, 1, 1.5, 2.2)
COARSE_POINTS = (17, 5, 4)
MOST_STEPS = 600
MASS_TOLERANCE = 1e-3
# coal stops as soon as star 1's enthalpy settles, whatever star 2 and the masses still do.
STAR_1_UNSETTLED = "(differ[0](0) > seuil)"
EITHER_UNSETTLED = " || ".join(
    f"differ[{n}](0) > seuil || fabs(star({n + 1}).mass_b() / mbar_voulue[{n}] - 1) > "
    f"{MASS_TOLERANCE / 2}"
    for n in (0, 1)
)


class Failure(Exception):
    """The binary cannot be computed, for the reason given."""


def write_parameters(file: Path, *lines: object) -> None:
    file.write_text("".join(f"{line}\n" for line in lines))


def build(program: str, folder: Path) -> None:
    source = SOURCES / f"{program}.C"
    if not (source.exists() and HEADERS.exists() and shutil.which("g++")):
        raise Failure("install g++, liblorene-dev and lorene-codes-src")
    code = source.read_bytes().replace(STAR_1_UNSETTLED.encode(), f"({EITHER_UNSETTLED})".encode())
    copy = folder / source.name
    if (folder / program).exists() and copy.exists() and copy.read_bytes() == code:
        return
    print(f"Compiling {program}", flush=True)
    (folder / program).unlink(missing_ok=True)
    copy.write_bytes(code)
    command = ["g++", "-w", "-DNDEBUG", f"-I{HEADERS}", copy.name, "-llorene", "-o", program]
    if subprocess.run(command, cwd=folder, check=False).returncode != 0:
        raise Failure(f"{source} does not compile")


def run(program: str, folder: Path) -> Path:
    log = folder / f"{program}.log"
    with log.open("w") as output:
        result = subprocess.run(
            [f"./{program}"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            check=False,
        )
    if result.returncode != 0:
        raise Failure(f"{program} failed; see {log}. Try lighter stars or a wider separation")
    return log


def last_numbers(pattern: str, file: Path, count: int) -> list[float]:
    found = re.findall(pattern, file.read_text(errors="replace"), re.MULTILINE)
    if len(found) < count:
        raise Failure(f"{file} holds no result")
    return [float(number) for number in found[-count:]]


def spherical_stars(options: argparse.Namespace, enthalpy: float, points: tuple[int, ...]) -> float:
    """Writes ini.d, with two equal stars of this central enthalpy, and returns the mass of one."""
    radial, polar, azimuthal = points
    domains = [f"{radial} {radius}" for radius in DOMAIN_RADII]
    for star in (1, 2):
        grid = ("#", "#", len(domains), 1, polar, azimuthal, "#", *domains)
        write_parameters(options.work / f"par_grid{star}.d", *grid)
    state = (enthalpy, int(not options.corotating))
    write_parameters(options.work / "par_init.d", "#", "#", 1, options.separation, *state, *state)
    return last_numbers(r"^Baryon mass\s*:\s*(\S+)", run("init_bin", options.work), 1)[0]


def central_enthalpy(options: argparse.Namespace) -> float:
    """Of a single star of the mean mass: coal diverges from unequal stars."""
    wanted = sum(options.masses) / 2
    # Below the maximum the mass is concave in the enthalpy, so secants approach it from below.
    before, mass_before = 0.04, spherical_stars(options, 0.04, COARSE_POINTS)
    enthalpy = 0.08
    for _ in range(20):
        mass = spherical_stars(options, enthalpy, COARSE_POINTS)
        if abs(mass / wanted - 1) < MASS_TOLERANCE:
            return enthalpy
        slope = (mass - mass_before) / (enthalpy - before)
        if not slope > 0:
            break
        before, mass_before = enthalpy, mass
        enthalpy = min(max(enthalpy + (wanted - mass) / slope, enthalpy / 2), enthalpy + 0.1)
    raise Failure(f"this equation of state has no stable star of baryon mass {wanted:g}")


def relax(options: argparse.Namespace) -> None:
    """Turns ini.d into resu.d."""
    settings = {
        "steps at most": MOST_STEPS,
        "relaxation": 0.5,
        "steps for each star": 1,
        "no pauses": 1,
        "no plots": 0,
        "change of enthalpy at which to stop": options.tolerance,
        "steps between pauses": MOST_STEPS,
        "steps between saves: coal does not save at the end": 1,
        "Poisson steps": 4,
        "Poisson relaxation": 1.5,
        "velocity-potential steps": 4,
        "velocity-potential relaxation": 0.5,
        "step from which the masses are driven": 5,
        "exponent that drives the masses": 0.5 if options.masses[0] == options.masses[1] else 0.2,
        "steps between metric updates": 4,
        "relax the metric": 1,
        "metric relaxation": 0.65,
        "angular-velocity relaxation": 0.75,
        "lower bracket of the angular velocity": 0.7,
        "upper bracket of the angular velocity": 1.3,
        "cusp at which star 1's surface is no longer fitted": 0.3,
        "cusp at which star 2's surface is no longer fitted": 0.3,
        "factor on the first guess of the shift": 0.6,
    }
    lines = (f"{value} {meaning}" for meaning, value in settings.items())
    write_parameters(options.work / "parcoal.d", "#", "#", "ini.d", 1, *options.masses, "#", *lines)
    print(f"Relaxing the binary; {options.work / 'resconv1.d'} shows the progress", flush=True)
    log = run("coal", options.work)

    history = options.work / "resglob.d"
    masses = last_numbers(r"^(\S+)\s+Baryon mass of star", history, 2)
    changes = last_numbers(r"^(\S+)\s+relative variation enth. star", history, 2)
    misses = (abs(found / wanted - 1) for found, wanted in zip(masses, options.masses, strict=True))
    report = f"baryon masses {masses[0]:.6f} and {masses[1]:.6f}, last change {max(changes):.1e}"
    settled = all(change <= options.tolerance for change in changes)
    if not (settled and all(miss < MASS_TOLERANCE for miss in misses)):
        raise Failure(f"coal did not converge: {report}; see {log}")
    print(f"Converged: {report}")


def compute(options: argparse.Namespace) -> None:
    if options.output.exists():
        raise Failure(f"{options.output} exists already")
    kappa = options.K * NUCLEAR_DENSITY ** (options.gamma - 1)
    polytrope = f"1\nPolytrope\n{options.gamma}\n{kappa}\n1\n"
    eos = options.eos.read_text() if options.eos else polytrope
    options.work.mkdir(parents=True, exist_ok=True)
    options.output.parent.mkdir(parents=True, exist_ok=True)
    for star in (1, 2):
        (options.work / f"par_eos{star}.d").write_text(eos)
    build("init_bin", options.work)
    build("coal", options.work)
    spherical_stars(options, central_enthalpy(options), tuple(options.points))
    relax(options)
    shutil.copyfile(options.work / "resu.d", options.output)
    print(f"Wrote {options.output}")


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("output", type=Path, help="the data file to write")
    add("--masses", type=float, nargs=2, required=True, metavar="M", help="baryon masses in M_sun")
    add("--separation", type=float, required=True, metavar="KM", help="of the centres, in km")
    add("--K", type=float, default=123.5331, help="of the polytrope, with G = c = M_sun = 1")
    add("--gamma", type=float, default=2.0, help="of the polytrope")
    add("--eos", type=Path, metavar="FILE", help="a LORENE par_eos.d, in place of the polytrope")
    add("--corotating", action="store_true", help="instead of irrotational")
    add("--points", type=int, nargs=3, default=(25, 17, 16), metavar=("R", "THETA", "PHI"))
    add("--tolerance", type=float, default=1e-7, help="change of enthalpy at which to stop")
    add("--work", type=Path, metavar="DIR", help="for programs and logs (default: OUTPUT.work)")
    options = parser.parse_args()
    options.work = options.work or Path(f"{options.output}.work")

    positive = (*options.masses, options.separation, options.K, options.tolerance)
    if not (all(number > 0 for number in positive) and options.gamma > 1):
        parser.error("masses, separation, K and tolerance must be positive, and gamma above 1")
    radial, polar, azimuthal = options.points
    if (
        min(radial, polar) < 5
        or azimuthal < 4
        or (radial % 2, polar % 2, azimuthal % 4) != (1, 1, 0)
    ):
        parser.error("--points takes two odd numbers from 5 and a multiple of 4")
    return options


if __name__ == "__main__":
    try:
        compute(parse())
    except (Failure, OSError) as failure:
        sys.exit(f"error: {failure}")

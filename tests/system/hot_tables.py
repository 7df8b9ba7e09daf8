"""Writes tables for `hot_table` from an analytic equation of state."""

from dataclasses import dataclass

import h5py
import numpy as np

# The code's unit of density in g/cm^3, c in cm/s, and masses in MeV.
DENSITY_UNIT, LIGHT_SPEED = 6.175828479e17, 2.99792458e10
ATOMIC_MASS, NEUTRON_MASS = 931.494, 939.56542052
# One MeV / fm^3 in code units.
MEV_PER_FM3 = 1.602176634e33 / LIGHT_SPEED**2 / DENSITY_UNIT


@dataclass(frozen=True)
class Matter:
    """A polytrope, a symmetry energy and an ideal gas, in code units with T in MeV:

    eps = K rho^(gamma - 1) / (gamma - 1) (1 + symmetry (Y_e - Y_beta)^2)
          + T / (m (thermal_gamma - 1)) + radiation T^4 / rho - binding.

    In beta-equilibrium at T = 0 it is the polytrope itself.
    """

    K: float = 100
    gamma: float = 2
    thermal_gamma: float = 2
    symmetry: float = 1
    binding: float = 0
    radiation: float = 0  # 2.5e-13 for photons
    # Y_beta falls from the first, in thin matter, towards the second.
    Y_thin: float = 0.1
    Y_dense: float = 0.1

    def Y_beta(self, rho):
        return self.Y_dense + (self.Y_thin - self.Y_dense) / (1 + rho / 2e-4)

    def state(self, rho, temperature, Y_e):
        """Returns press, eps, the entropy, and mu_l in MeV."""
        excess = Y_e - self.Y_beta(rho)
        Y_beta_slope = (self.Y_dense - self.Y_thin) * (rho / 2e-4) / (1 + rho / 2e-4) ** 2
        cold = self.K * rho ** (self.gamma - 1) / (self.gamma - 1)
        factor, dY = 1 + self.symmetry * excess**2, 2 * self.symmetry * excess * cold
        heat = temperature / ATOMIC_MASS
        press = rho * ((self.gamma - 1) * cold * factor - dY * Y_beta_slope + heat)
        eps = cold * factor + heat / (self.thermal_gamma - 1) - self.binding
        entropy = 30 + np.log(temperature) / (self.thermal_gamma - 1) - np.log(rho)
        photons = self.radiation * temperature**4 / rho
        entropy = entropy + 4 / 3 * photons / heat
        return press + rho * photons / 3, eps + photons, entropy, ATOMIC_MASS * dY


def table_axes(points=(101, 51, 12), rho=(1e-13, 1e-2), temperature=(1e-4, 300), Y_e=(0.05, 0.6)):
    return (
        np.geomspace(*rho, points[0]),
        np.geomspace(*temperature, points[1]),
        np.linspace(*Y_e, points[2]),
    )


def tabulate(matter, axes):
    """As Matter.state, each in the order [Y_e][T][rho]."""
    Y_e, temperature, rho = np.meshgrid(*axes[::-1], indexing="ij")
    return (matter or Matter()).state(rho, temperature, Y_e)


def write_stellar_collapse(file, matter=None, axes=None):
    """Returns the run description's "eos"."""
    axes = axes or table_axes()
    press, eps, entropy, mu_l = tabulate(matter, axes)
    shift = 0.02 * LIGHT_SPEED**2
    with h5py.File(file, "w") as table:
        table["logrho"] = np.log10(axes[0] * DENSITY_UNIT)
        table["logtemp"] = np.log10(axes[1])
        table["ye"] = axes[2]
        table["energy_shift"] = [shift]
        table["logpress"] = np.log10(press * DENSITY_UNIT * LIGHT_SPEED**2)
        table["logenergy"] = np.log10(eps * LIGHT_SPEED**2 + shift)
        table["entropy"] = entropy
        table["mu_e"] = 2 * mu_l
        table["muhat"] = mu_l
    return {"plugin": "hot_table", "file": str(file)}


def in_nuclear_units(matter, axes):
    """Returns n in fm^-3, and CompOSE's quantities by their numbers."""
    press, eps, entropy, mu_l = tabulate(matter, axes)
    energy = (1 + eps) * ATOMIC_MASS / NEUTRON_MASS - 1
    quantities = {7: energy, 1: press / MEV_PER_FM3, 4: -mu_l, 5: mu_l, 2: entropy}
    return axes[0] / (ATOMIC_MASS * MEV_PER_FM3), quantities


def write_compose(folder, matter=None, axes=None):
    """The four text files, as they are downloaded."""
    axes = axes or table_axes()
    n, q = in_nuclear_units(matter, axes)
    folder.mkdir(exist_ok=True)
    for name, first, points in (("t", 0, axes[1]), ("nb", 1, n), ("yq", 3, axes[2])):
        numbers = [first, first + len(points) - 1, *points]
        (folder / f"eos.{name}").write_text("".join(f"{number}\n" for number in numbers))
    y, t, r = np.indices(q[1].shape)
    zero = np.zeros(y.shape)
    columns = [t, r + 1, y + 3, q[1] / n, q[2], zero, q[4] / NEUTRON_MASS, q[5] / NEUTRON_MASS]
    rows = np.stack([*columns, zero, q[7], zero], axis=-1).transpose(1, 2, 0, 3).reshape(-1, 11)
    header = f"{NEUTRON_MASS} 938.272 1"
    np.savetxt(folder / "eos.thermo", rows, "%.17G", header=header, comments="")
    return {"plugin": "hot_table", "file": str(folder)}


def write_compose_hdf5(file, matter, axes):
    n, q = in_nuclear_units(matter, axes)
    with h5py.File(file, "w") as table:
        table["Parameters/nb"], table["Parameters/t"], table["Parameters/yq"] = n, *axes[1:]
        table["Thermo_qty/index_thermo"] = list(q)
        table["Thermo_qty/thermo"] = list(q.values())
    return {"plugin": "hot_table", "file": str(file)}


def write_spectre(file, matter, axes):
    n, q = in_nuclear_units(matter, axes)
    names = {
        1: "pressure",
        2: "specific entropy",
        5: "lepton chemical potential",
        7: "specific internal energy",
    }
    with h5py.File(file, "w") as table:
        group = table.create_group("analytic.eos")
        variables = ["number density", "temperature", "electron fraction"]
        group.attrs["independent variable names"] = variables
        group.attrs["independent variable bounds"] = np.ravel([x[[0, -1]] for x in (n, *axes[1:])])
        group.attrs["number of points"] = [len(points) for points in axes]
        group.attrs["uses log spacing"] = [1, 1, 0]
        for number, name in names.items():
            group[name] = q[number].transpose(1, 2, 0).ravel()
    return {"plugin": "hot_table", "file": str(file)}

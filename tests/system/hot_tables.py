"""Writes tables for `hot_table` from an analytic equation of state."""

from dataclasses import dataclass

import h5py
import numpy as np

# The code's unit of density in g/cm^3, c in cm/s, and masses in MeV.
DENSITY_UNIT, LIGHT_SPEED = 6.175828479e17, 2.99792458e10
ATOMIC_MASS = 931.494


@dataclass(frozen=True)
class Matter:
    """A polytrope, a symmetry energy and an ideal gas, in code units with T in MeV:

    eps = K rho^(gamma - 1) / (gamma - 1) (1 + symmetry (Y_e - Y_beta)^2)
          + T / (m (thermal_gamma - 1)) - binding.

    In beta-equilibrium at T = 0 it is the polytrope itself.
    """

    K: float = 100
    gamma: float = 2
    thermal_gamma: float = 2
    symmetry: float = 1
    binding: float = 0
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
        return press, eps, entropy, ATOMIC_MASS * dY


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

"""The exact solution of a relativistic shock tube at rest, with the higher pressure on the left."""

import numpy as np
from scipy.optimize import brentq

GAMMA = 5 / 3


def enthalpy(rho, press):
    return 1 + GAMMA / (GAMMA - 1) * press / rho


def energy(rho, press):
    return rho + press / (GAMMA - 1)


class Riemann:
    """A rarefaction, a contact and a shock. States are (density, pressure)."""

    def __init__(self, left, right):
        self.left, self.right = left, right
        self.press = brentq(
            lambda p: self.rarefied(p)[1] - self.shocked(p)[1], 1.001 * right[1], left[1]
        )
        self.rho_right, self.velocity = self.shocked(self.press)
        mass = self.rho_right / np.sqrt(1 - self.velocity**2)
        self.shock_speed = mass * self.velocity / (mass - right[0])

    def rarefied(self, press):
        """Density, velocity and the speed of the sound wave that brings them."""
        root = np.sqrt(GAMMA - 1)
        rho = self.left[0] * (press / self.left[1]) ** (1 / GAMMA)
        sound, first_sound = (
            np.sqrt(GAMMA * p / (d * enthalpy(d, p))) for d, p in ((rho, press), self.left)
        )
        velocity = np.tanh(2 / root * (np.arctanh(first_sound / root) - np.arctanh(sound / root)))
        return rho, velocity, (velocity - sound) / (1 - velocity * sound)

    def shocked(self, press):
        """Density and velocity, from Taub's adiabat."""
        rho0, press0 = self.right
        h0 = enthalpy(rho0, press0)

        def adiabat(rho):
            h = enthalpy(rho, press)
            return h**2 - h0**2 - (h / rho + h0 / rho0) * (press - press0)

        rho = brentq(adiabat, rho0, 1e4 * rho0)
        e0, e = energy(rho0, press0), energy(rho, press)
        return rho, np.sqrt((press - press0) * (e - e0) / ((e0 + press) * (e + press0)))

    def density(self, speed):
        """At x / t."""
        fan_rho, _, fan_speed = self.rarefied(np.geomspace(self.left[1], self.press, 2000))
        return np.select(
            [speed < self.velocity, speed < self.shock_speed],
            [np.interp(speed, fan_speed, fan_rho), self.rho_right],
            self.right[0],
        )

"""What one code unit (G = c = M_sun = 1) is in physical units."""

import math

KM = 1.476625
MS = 4.925491e-3
G_PER_CM3 = 6.17583e17
DYN_PER_CM2 = G_PER_CM3 * 2.99792458e10**2
MPC_IN_KM = 3.0856776e19
ANGULAR_KHZ = 1 / (2 * math.pi * MS)  # from an angular frequency

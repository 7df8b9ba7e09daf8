"""What one code unit (G = c = M_sun = 1) is in physical units."""

import math

KM = 1.476625
MPC = KM / 3.0856776e19
MS = 4.925491e-3
HZ = 1e3 / MS
ANGULAR_KHZ = 1 / (2 * math.pi * MS)  # from an angular frequency
KM_PER_S = 2.99792458e5
G_PER_CM3 = 6.17583e17
DYN_PER_CM2 = G_PER_CM3 * (1e5 * KM_PER_S) ** 2

"""A small run with gravitational waves."""

TEUKOLSKY = {
    "grid": {"extent": 12, "spacing": 0.5, "symmetry": "octant"},
    "time": {"end": 14, "courant": 0.4},
    "initial_data": {"plugin": "teukolsky", "width": 2, "m": 2, "amplitude": 1e-4},
    "formulation": {"plugin": "ccz4"},
    "analysis": [{"plugin": "psi4", "radii": [6], "l_max": 2}],
}

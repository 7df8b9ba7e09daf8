"""`folia waveform`: the strain at infinity, and what follows from it."""

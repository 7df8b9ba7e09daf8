"""`folia campaign`: carries out the plan that the executable has expanded and validated."""

"""The Python half of `folia report` and `folia campaign`."""

"""Mathematics on arrays, in code units. Nothing here knows a file."""

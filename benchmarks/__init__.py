"""Laboratory specimens as models."""

"""ACI 318. It has no traffic, so it checks shear and does not rate."""

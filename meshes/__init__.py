"""Sections, meshes, and lines cut by elements. Lengths are in mm."""

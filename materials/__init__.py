"""Constitutive laws as compiled functions. N, mm and MPa; tension is positive."""

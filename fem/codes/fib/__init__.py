"""The fib Model Code 2010 in shear. Its safety formats are in `safety`, as they serve every code."""

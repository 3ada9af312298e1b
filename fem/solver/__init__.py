"""Assembly, linear solves, iteration, path control and stages."""

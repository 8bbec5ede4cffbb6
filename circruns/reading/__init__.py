"""From bytes to a grid, to column roles, to positions on a circle."""

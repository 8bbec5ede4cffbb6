"""Figures: the geometry is computed once, then drawn by Plotly for the screen or Matplotlib for print."""

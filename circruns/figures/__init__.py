"""Each figure is a module in `displays/`, which says what is drawn in the words of `marks.py`.

`backends/` draw those marks: Plotly on the pages, SVG for small pictures, and Matplotlib for print.
"""

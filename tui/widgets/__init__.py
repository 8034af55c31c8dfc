"""Small parts that several screens use. They draw what they are given, and know of no recorder.

Screens redraw several times a second, so lines, digits and grids repaint only on a change.
`plot`, `curve_plot` and `time_plot` bring in numpy, so the first screen must not import them.
"""

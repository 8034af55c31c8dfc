"""How far a sedimentation result can be trusted, by first-order propagation.

`inputs` gives the standard deviation of each input. `point_errors` turns those into the error of
each sedimentation point, and `band` into that of the curve at any size. `intervals` carries the
band on to the fractions, the D-values and the classes.
"""

"""The physics of a settling test, as formulas on plain numbers.

`water` gives density and viscosity by temperature. `stokes` uses them to relate size, depth and
time, and `sinker` to turn a weighing in the suspension into its density.
"""

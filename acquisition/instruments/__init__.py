"""The bench's instruments in use. The protocols themselves are in `drivers`.

`devices` keeps one connection to each instrument, and knows whether it is healthy. `station` reads
those of one cylinder together. `preflight` is the check before a test, `checkup` that of the whole
bench, and `sinker_calibration` the arithmetic and words of a guided calibration.
"""

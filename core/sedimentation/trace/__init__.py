"""The continuous curve of a probe that stays in the cylinder.

`fitting` is the way in. It has `cleaning` leave out knocks and bubbles, and `smoothing` pool the rest
into a curve that never rises. All of it is plain Python, so that the recorder needs no numpy.
"""

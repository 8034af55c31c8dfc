"""The grading curve, and what is read from it.

`curve` joins measured points and never extrapolates. The other modules each take a `Curve` and
answer one question: its size `fractions`, its `gradation`, whether it meets a `specification`, its
`folk_ward` statistics, and its least-squares `fits`. Only `fits` needs numpy and scipy.
"""

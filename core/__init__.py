"""Soil science as pure functions and typed values, with no I/O and no clock.

Each folder imports only those before it: `base`, `physics`, `sheet`, `grading`, `sieving`,
`sedimentation`, `classify` and `result`. A `Sheet` goes in, and `result.analysis.Result` comes out.
"""

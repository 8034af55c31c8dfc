"""Running tests, and keeping their record.

The folders go from the bottom up, and each imports only those before it. `host` is the computer,
`bench` the bench file, and `plans` what a test will do. `store` keeps the events, which are the
only truth, and `records` folds them into a test's state and result. Every change is asked for
through `gate`. `instruments`, `alarms` and `network` serve the `recorder`, which is the one process
that owns a bench.
"""

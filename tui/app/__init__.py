"""The two applications: `BenchApp` for the bench, and `ReplayApp` for `soilbench replay`.

`BenchApp` ticks five times a second. At each tick it catches up with the log, lets
`recorder_keeper` see to the recorder, asks `bell` whether to ring, and gives the topmost page the
lines from `status` and the new events. `navigation` opens the screens that messages ask for.
"""

"""A sedimentation test, from its specimen to its last reading.

`pane` shows the countdown and takes readings by hand, and `readings` lays out what has been read.
To start a cylinder, the pane opens `specimen_form` and then `shake`, which sets time zero and
shows the advice from `staggering`. Afterwards, `dishes_form` weighs a pipette's residues, and
`reading_form` corrects a reading.
"""

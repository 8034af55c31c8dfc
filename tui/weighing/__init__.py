"""Guided sieving, one weighing at a time.

`plan_form` chooses the sieves, which fixes the steps. `pane` walks through those steps and has the
recorder store each mass. `steps_table` words the steps and the mass balance, and `hands_free`
decides when a load can be taken without a key.
"""

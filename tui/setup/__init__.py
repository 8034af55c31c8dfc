"""Setting up the bench, which writes the bench file.

`welcome` greets a computer that has no such file. `screen` lists the instruments and stations, and
opens `instrument_form` or `station_form` to add or change one. They share `entries`.
"""

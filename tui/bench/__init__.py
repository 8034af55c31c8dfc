"""The first screen: every station at a glance.

`places` decides what gets a line, `station_table` words those lines, and `news` words what lies
below them. `screen` puts them under the countdown to the next action.
"""

"""Soil classes. What was not measured is tried at every value it could have.

A class is given only if all of those agree; otherwise the candidates are, with what is missing.
"""

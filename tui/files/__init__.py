"""Reports out through `export_form`, and files in through `import_form`.

Both leave the formats to `exchange`, and work on a thread, so that the countdowns go on.
"""

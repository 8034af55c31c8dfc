"""Results as files for people: reports, charts and spreadsheets, and blank forms to fill in.

`document` decides what a report says, as chapters of tables and pictures, and `html` and `pdf`
only lay those out. The pictures come from `grading_chart`, `night_chart` and `class_charts`, which
share the style in `drawing`. `fonts` knows which letters can be printed. `spreadsheets` writes
results as CSV and XLSX, unrounded, and `templates` writes forms that the table reader reads back.
"""

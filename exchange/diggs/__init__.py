"""DIGGS 3, the XML format for geotechnical data. `writer` makes it, and nothing reads it."""

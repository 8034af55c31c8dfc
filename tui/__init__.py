"""Textual screens and widgets: a window on the recorder."""

"""A sample's details: entering them in `new_form`, and changing them later in `change_form`.

Both forms show the fields that `fields` declares.
"""

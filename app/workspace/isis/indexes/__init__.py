"""Browsable indexes of a project's records, from the field selection tables in its config/.

`tables` finds and compiles a table, `making` brings its `store` up to date, and `browsing` and
`lookup` read that for the window and for formats.
"""

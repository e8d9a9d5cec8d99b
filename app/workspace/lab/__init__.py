"""The lab: what unsaved control files do to a sample of the project's own cards.

`experiment.run` answers a `report.Request`. It draws a `sample`, has `bench` find and compile the
stages, and asks one of the `previews` about each card. All of them keep their work between calls,
so the calls belong in one process that stays.
"""

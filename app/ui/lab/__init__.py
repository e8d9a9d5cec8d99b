"""The lab: what an unsaved control file does to the user's own cards."""

"""The dialogs of erl2db."""

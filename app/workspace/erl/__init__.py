"""erl2db, for the command line and the window. It needs no project."""

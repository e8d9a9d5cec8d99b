"""One module or package for each program of the chain."""

"""The public Python API of Facit Workbench."""

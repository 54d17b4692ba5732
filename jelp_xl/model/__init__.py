"""The mathematics. NumPy only: it knows no cells and no files."""

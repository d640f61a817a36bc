"""Reading models from files, and writing formulas and numbers as LaTeX, code and data."""

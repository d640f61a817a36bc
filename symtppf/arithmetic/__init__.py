"""Numbers that know their own error: balls, bounded floats, and formulas compiled for both."""

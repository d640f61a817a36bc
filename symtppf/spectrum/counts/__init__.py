"""The number of roots right of a line, by the argument principle."""

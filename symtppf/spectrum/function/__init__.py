"""The characteristic function det Δ(s): written out or as a determinant, in balls and floats."""

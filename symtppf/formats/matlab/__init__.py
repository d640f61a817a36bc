"""MATLAB's and Octave's scripts and printouts, which are read and never run."""

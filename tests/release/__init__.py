"""What released versions promised. `record` writes a folder for one, and test_release reads it."""

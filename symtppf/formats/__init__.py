"""Reading models from files, and writing numbers to them."""

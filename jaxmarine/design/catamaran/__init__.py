"""A catamaran's hulls and cross-deck in waves, with slamming and whipping."""

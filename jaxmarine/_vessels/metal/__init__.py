"""What the ship and the catamaran share between their case files and their reports."""

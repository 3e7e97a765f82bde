"""The published methods as plain functions, in SI units with angles in radians."""

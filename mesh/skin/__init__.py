"""Watertight triangle surfaces, and their files."""

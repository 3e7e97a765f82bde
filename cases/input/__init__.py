"""Reading what users write: text, numbers with units, case files and tables."""

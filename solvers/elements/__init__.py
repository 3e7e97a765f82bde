"""Element types. Each computes all its elements in one array operation."""

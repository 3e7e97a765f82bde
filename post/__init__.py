"""From a solution to stresses, checks, tables, pictures and the report."""

"""Design studies: many variants of one case, and the value of a key that reaches a limit."""

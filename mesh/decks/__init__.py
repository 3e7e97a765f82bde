"""Input decks for other finite-element programs, written from a solved line model."""

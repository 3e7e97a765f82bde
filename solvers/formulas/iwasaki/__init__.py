"""A dredger on spuds in waves, after Iwasaki (Coastal Engineering proceedings, chapter 86)."""

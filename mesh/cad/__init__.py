"""Solids in gmsh's OpenCASCADE kernel, and the CAD files made of them."""

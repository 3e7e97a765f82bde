"""Tetrahedral meshes: free lengths of solids are swept, and gmsh fills the knots between them."""

"""The 3D scene: built from a solution with numpy alone, then drawn by PyVista or a browser."""

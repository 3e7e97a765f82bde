"""Load models as the finite-element model feels them."""

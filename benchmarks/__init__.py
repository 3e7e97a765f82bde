"""Speed, memory and convergence studies. `make bench` runs them."""

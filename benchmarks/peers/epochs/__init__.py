"""The primal and dual epochs of the paper, in ekeland, PyTorch and JAX."""

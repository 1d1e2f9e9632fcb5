"""Times ekeland beside PyTorch, JAX and DeepXDE. Start it with scripts/peers."""

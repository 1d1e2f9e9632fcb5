"""Cross approximation and sweeps of tensor trains, against teneva and torchTT."""

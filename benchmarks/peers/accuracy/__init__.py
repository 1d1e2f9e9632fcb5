"""The time to a given error, in ekeland and DeepXDE."""

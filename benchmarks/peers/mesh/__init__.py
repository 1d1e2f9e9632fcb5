"""Whole runs beside the finite elements of NGSolve."""

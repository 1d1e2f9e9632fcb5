"""The modules behind figures.py and side_by_side.py.

Those that side_by_side.py uses import neither NumPy nor Matplotlib and keep to Python 3.9, since
ParaView brings an interpreter of its own.
"""

"""The physics: pure functions on SI arrays.

Every number may be an array over the points of a sweep. Curves and spectra carry one more axis,
the last, for the crank angle or the order.
"""

"""Checks of other people's functions. The rest of the package imports nothing of this.

reading/     what a file says
sampling/    what running code gives
checking/    one order of checks, in exact or in sampled arithmetic
inference/   which element the functions are meant to be
reports/     the sentences
"""

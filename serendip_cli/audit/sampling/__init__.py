"""What running code gives: callables, programs and tables of samples, and the fit of their values.

Only callables.py and programs.py run anything, and only what the user has named to be run.
"""

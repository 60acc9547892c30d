"""From the bytes of a file to forms or points. Nothing here evaluates its input.

    bytes → tokens → statements (code/) or cells (tables/) → polynomials → forms

Every piece of the input is used, or reported as passed over, or refused with its place.
"""

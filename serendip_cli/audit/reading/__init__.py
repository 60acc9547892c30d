"""What a file says. It knows no element, and never evaluates its input.

    text → tokens → statements (programs/) or cells (tables/) → polynomials (formulas/) → a Listing

Every piece of the input is used, or reported as passed over, or refused with its place.
"""

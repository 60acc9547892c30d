"""Samples of the polynomials that the reader found. Nothing of the file is run."""

from collections.abc import Sequence

import numpy as np

from ...algebra.closeness import coefficients_of
from ...algebra.forms import Form
from ...algebra.frame import Frame
from .samplers import refuse_dimension
from .samples import Samples
from .series import Floats


class FormulaSampler:
    table = None

    def __init__(self, name: str, forms: Sequence[Form], frame: Frame) -> None:
        refuse_dimension(frame.n)
        self.name = name
        self.n = frame.n
        self.components = len(frame.columns)
        rows = list(map(coefficients_of, forms))
        powers = sorted({alpha for row in rows for _, alpha in row})
        self._powers = np.array(powers).reshape(-1, frame.n)
        self._coefficients = np.array(
            [
                [sign * row.get((sigma, alpha), 0) for alpha in powers]
                for row in rows
                for sigma, sign in frame.columns.items()
            ]
        )

    def sample(self, points: Floats) -> Samples:
        return Samples(
            points, (points[:, None] ** self._powers).prod(axis=2) @ self._coefficients.T
        )

    def with_n(self, n: int) -> None:
        return None

import basix
import numpy as np

CELLS = {1: "interval", 2: "quadrilateral", 3: "hexahedron"}


def built_in(name, n, degree, discontinuous=False):
    variant = basix.LagrangeVariant
    return basix.create_element(
        getattr(basix.ElementFamily, name),
        getattr(basix.CellType, CELLS[n]),
        degree,
        {"P": variant.gll_warped, "DPC": variant.unset}.get(name, variant.legendre),
        basix.DPCVariant.unset if name in ("P", "N1E", "RT") else basix.DPCVariant.legendre,
        discontinuous=discontinuous,
    )


def rank(*tables):
    rows = [table[0].transpose(1, 0, 2).reshape(table.shape[2], -1) for table in tables]
    stacked = np.vstack(rows)
    return np.linalg.matrix_rank(stacked / np.linalg.norm(stacked, axis=1, keepdims=True), 1e-9)

"""What running VTK's and Gmsh's own shape functions shows."""

import audit_libraries
import numpy as np


def faults(library):
    found = audit_libraries.audit(library)
    assert list(found.values()).count("passes; joins on any mesh") >= 15
    passing = ("passes", "passes; joins on any mesh")  # discontinuous functions have no joins
    return {key: outcome for key, outcome in found.items() if outcome not in passing}


def test_vtk():
    assert faults("vtk") == {
        ("QuadraticLinearQuad", 2, 2): "no family's space",
        ("BiQuadraticQuadraticHexahedron", 3, 2): "no family's space",
    }


def test_gmsh():
    found = faults("gmsh")
    assert found.pop(("incomplete", 2, 4)) == "has 16 of 17 functions"
    assert found.pop(("incomplete", 3, 4)) == "has 44 of 50 functions"
    assert set(found) == {("complete", 2, 9), ("complete", 2, 10), ("complete", 3, 6)}
    assert all(outcome.startswith("passes but for errors of") for outcome in found.values())


def test_gmshs_highest_order_misses_its_own_nodes(mesher):
    kind = mesher.getElementType("Quadrangle", 10)
    nodes = np.pad(mesher.getElementProperties(kind)[4].reshape(-1, 2), [(0, 0), (0, 1)])
    values = mesher.getBasisFunctions(kind, nodes.ravel(), "Lagrange")[1]
    assert np.abs(values - np.eye(len(nodes)).ravel()).max() > 1e-8

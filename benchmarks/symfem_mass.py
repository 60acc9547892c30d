"""Print the seconds that a process takes to integrate the brick's mass matrix with Symfem.

Every fifth entry of the upper triangle is integrated, and stands for five. The import is counted
once, and the making of the functions not at all.
"""

import time
from itertools import combinations_with_replacement

SHARE = 5

start = time.perf_counter()
import symfem  # noqa: E402

imported = time.perf_counter() - start

import serendip_cli as sd  # noqa: E402

cell = symfem.create_reference("hexahedron")
basis = sd.basis("hex20", cell="unit")
functions = [symfem.functions.ScalarFunction(f.to_sympy()[0].expand()) for f in basis]
pairs = list(combinations_with_replacement(range(len(basis)), 2))[::SHARE]

start = time.perf_counter()
entries = [(functions[i] * functions[j]).integral(cell, symfem.symbols.x) for i, j in pairs]
seconds = time.perf_counter() - start

mass = basis.mass()
assert all(entry == mass[pair] for entry, pair in zip(entries, pairs))
print(imported + SHARE * seconds)

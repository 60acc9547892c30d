// The box [0,pi]^3 in unstructured hexahedra, for maxwell.py:
//     gmsh -3 examples/cavity.geo -o cavity.msh
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, Pi, Pi, Pi};
Mesh.MeshSizeMin = 4;
Mesh.SubdivisionAlgorithm = 2; // each tetrahedron becomes four hexahedra

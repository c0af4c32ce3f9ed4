// The unit square in about half a million unstructured triangles: a million unknowns.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Mesh.MeshSizeMax = 0.00215;

#include "simplex.h"

namespace mwx {
namespace {

void quadraturePoints(Block block, Mesh mesh, Index pointCount, F64s barycentric, Index stride,
                      F64s points) {
  withDimension(mesh.dimension, [&](auto d) {
    const double* lambda = barycentric.range(pointCount, d * pointCount);
    for (Index index = block.begin; index < block.end; index++) {
      const int32_t* corners = mesh.cells.row(index, d + 1);
      for (int axis = 0; axis < d; axis++) {
        const double origin = mesh.vertices.row(corners[0], d)[axis];
        double edges[d];
        for (int i = 0; i < d; i++) edges[i] = mesh.vertices.row(corners[i + 1], d)[axis] - origin;
        double* target = points.range(axis * stride + index * pointCount, pointCount);
#pragma omp simd simdlen(2)
        for (Index q = 0; q < pointCount; q++) {
          double offset = edges[0] * lambda[q];
          for (int i = 1; i < d; i++) offset += edges[i] * lambda[i * pointCount + q];
          target[q] = origin + offset;
        }
      }
    }
  });
}
MWX_KERNEL(quadraturePoints);

double cellMoments(Block block, Mesh mesh, Index pointCount, Index perCell, F64s weights,
                   F64s samples, F64s moments, F64s) {
  return withDimension(mesh.dimension, [&](auto d) {
    const double* table = weights.range(0, perCell * pointCount);
    double magnitude = 0;
    Lanes volumes{};
    for (Index index = block.begin; index < block.end; index++) {
      const int k = static_cast<int>((index - block.begin) % kLanes);
      if (k == 0) volumes = Simplices<d>(mesh.vertices, mesh.cells, batchAt(block, index)).volume();
      const double volume = lane(volumes, k);
      const double* own = samples.row(index, pointCount);
      double* result = moments.row(index, perCell);
      for (Index a = 0; a < perCell; a++) {
        double even = 0, odd = 0;
        for (Index q = 0; q + 1 < pointCount; q += 2) {
          even += table[a * pointCount + q] * own[q];
          odd += table[a * pointCount + q + 1] * own[q + 1];
        }
        result[a] = volume * (even + odd);
        magnitude += std::abs(result[a]);
      }
    }
    return magnitude;
  });
}
MWX_KERNEL(cellMoments);

void scatterCellValues(Block block, Index perCell, I32s indices, Index stride, F64s cellValues,
                       F64s result) {
  const int32_t* own = indices.range(block.begin * perCell, block.size() * perCell);
  for (Index cell = block.begin; cell < block.end && perCell > 0; cell++) {
    const double* values = cellValues.range(stride * cell, perCell);
    for (Index a = 0; a < perCell; a++) result[*own++] += values[a];
  }
}
MWX_KERNEL(scatterCellValues);

}  // namespace
}  // namespace mwx

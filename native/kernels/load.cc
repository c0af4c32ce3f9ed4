#include "element.h"

namespace mwx {
namespace {

void quadraturePoints(Block block, Mesh mesh, Index pointCount, F64s barycentric, Index stride,
                      F64s points) {
  withDimension(mesh.dimension, [&](auto d) {
    const double* lambda = barycentric.range(pointCount, d * pointCount);
    for (Index index = block.begin; index < block.end; index++) {
      const Cell<d> cell(mesh, index);
      for (int axis = 0; axis < d; axis++) {
        double* target = points.range(axis * stride + index * pointCount, pointCount);
#pragma omp simd simdlen(2)
        for (Index q = 0; q < pointCount; q++) {
          double offset = cell.edges[0][axis] * lambda[q];
          for (int i = 1; i < d; i++) offset += cell.edges[i][axis] * lambda[i * pointCount + q];
          target[q] = cell.origin[axis] + offset;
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
    for (Index index = block.begin; index < block.end; index++) {
      const double volume = std::abs(Cell<d>(mesh, index).signedVolume);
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

void scatterCellValues(Block block, Index perCell, I32s cellDofs, F64s cellValues, F64s result) {
  const Index first = block.begin * perCell, count = block.size() * perCell;
  const int32_t* dofs = cellDofs.range(first, count);
  const double* values = cellValues.range(first, count);
  for (Index k = 0; k < count; k++) result[dofs[k]] += values[k];
}
MWX_KERNEL(scatterCellValues);

}  // namespace
}  // namespace mwx

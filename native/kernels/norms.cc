#include "morley.h"

namespace mwx {
namespace {

void integrateSquares(Block block, Mesh mesh, I32s ridges, I32s facets, Index offset, F64s x,
                      double scale, Index pointCount, F64s barycentric, F64s weights, Index stride,
                      F64s exact, Index blockSize, F64s sums, F64s) {
  require(blockSize > 0, "the block size is zero");
  withDimension(mesh.dimension, [&](auto d) {
    const double* lambda = barycentric.range(pointCount, d * pointCount);
    Vector<4> totals{};
    forEachBatch(block, [&](Batch batch) {
      const Simplices<d> cells(mesh.vertices, mesh.cells, batch);
      auto u = Layout<d, kMorleyWangXu>::gather({kMorleyWangXu, ridges, facets, offset}, batch, x);
      for (Lanes& unknown : u.at) unknown *= scale;
      const Quadratics<d> own(cells, u);
      const Lanes volume =
          cells.volume() * byLane([&](int k) { return k < batch.count ? 1.0 : 0.0; });
      for (Index q = 0; q < pointCount; q++) {
        // An entry of u's jet less the exact one, in the order of src/fem/cell-polynomial.ts.
        const auto error = [&](const Lanes& value, int entry) {
          if (stride == 0) return value;
          return value - scale * byLane([&](int k) {
                           return exact[entry * stride + batch.cell(k) * pointCount + q];
                         });
        };
        Vector<d> offsets{};
        for (int i = 0; i < d; i++) {
          for (int axis = 0; axis < d; axis++)
            offsets[axis] += lambda[i * pointCount + q] * cells.edges[i][axis];
        }
        const Vector<d> gradient = own.gradientAt(offsets);
        const Lanes value =
            error(own.value + 0.5 * (dot(own.gradient, offsets) + dot(gradient, offsets)), 0);
        const Lanes weight = weights[q] * volume;
        totals[0] += weight * value * value;
        totals[3] += weight * value;
        for (int m = 0; m < d; m++) {
          const Lanes slope = error(gradient[m], 1 + m);
          totals[1] += weight * slope * slope;
          for (int k = m; k < d; k++) {
            const Lanes curvature = error(own.hessian[m][k], k == m ? 4 + m : 6 + m + k);
            totals[2] += (k == m ? 1.0 : 2.0) * weight * curvature * curvature;
          }
        }
      }
    });
    double* result = sums.row(block.begin / blockSize, 4);
    for (int part = 0; part < 4; part++) {
      result[part] = 0;
      for (int k = 0; k < kLanes; k++) result[part] += lane(totals[part], k);
    }
  });
}
MWX_WIDE_KERNEL(integrateSquares);

}  // namespace
}  // namespace mwx

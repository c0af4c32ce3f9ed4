#include "element.h"

namespace mwx {
namespace {

// Half the distance between the two Gauss points of an interval of length 1.
constexpr double kGaussOffset = 0.28867513459481287;

// One number for each of a grid cell's three quadratic B-splines along an axis.
using Triple = std::array<double, 3>;

Triple splineValues(double t, double scale) {
  return {scale * 0.5 * (1 - t) * (1 - t), scale * (0.5 + t * (1 - t)), scale * 0.5 * t * t};
}

Triple splineSlopes(double t, double scale) {
  return {scale * (t - 1), scale * (1 - 2 * t), scale * t};
}

// Puts a point on the knot that it misses by rounding, where one of the three splines is zero.
double snap(double t) { return std::abs(t) < 1e-9 ? 0 : std::abs(t - 1) < 1e-9 ? 1 : t; }

// An unknown, applied to a tensor product, is a sum of products with one factor for each axis.
template <int D>
struct SeparatedUnknown {
  Triple factors[D][D];
  int terms;

  SeparatedUnknown(F64s vertices, const int32_t* corners, const double* origin, double spacing,
                   const int32_t* gridCell) {
    const bool isFacet = corners[D - 1] >= 0;
    terms = isFacet ? D : D - 1;
    Vector<D> points[D] = {}, normal{};
    for (int i = 0; i < terms; i++) points[i] = pointOf<D>(vertices, corners[i]);
    const Vector<D> along = combination(1, points[1], -1, points[0]);
    if constexpr (D == 2) {
      normal = {along[1], -along[0]};
    } else if (isFacet) {
      normal = cross(along, combination(1, points[2], -1, points[0]));
    }
    const double slope = isFacet ? 1 / (spacing * std::sqrt(dot(normal, normal))) : 0,
                 toGrid = 1 / (spacing * terms);
    for (int axis = 0; axis < D; axis++) {
      double sum = 0;
      for (int i = 0; i < terms; i++) sum += points[i][axis] - origin[axis];
      const double t = snap(sum * toGrid - gridCell[axis]);
      if (isFacet || D == 2) {
        for (int term = 0; term < D; term++) {
          factors[term][axis] =
              isFacet && term == axis ? splineSlopes(t, slope * normal[axis]) : splineValues(t, 1);
        }
      } else {
        const double offset = kGaussOffset * along[axis] / spacing, weight = axis == 0 ? 0.5 : 1;
        factors[0][axis] = splineValues(t - offset, weight);
        factors[1][axis] = splineValues(t + offset, weight);
      }
    }
  }
};

void sampleSplines(Block block, Index dimension, F64s vertices, I32s faceVertices, I32s unknowns,
                   I32s targets, F64s origin, double spacing, I32s gridCells, I32s cellSplines,
                   F64s, Index fill, Csr result) {
  withDimension(dimension, [&](auto d) {
    constexpr int kLines = d == 2 ? 3 : 9;
    for (Index i = block.begin; i < block.end; i++) {
      const Index target = targets[i];
      if (target < 0) continue;
      const SeparatedUnknown<d> unknown(vertices, faceVertices.row(unknowns[i], d),
                                        origin.range(0, d), spacing, gridCells.row(target, 3));
      const int32_t* splines = cellSplines.row(target, 3 * kLines);
      RowWriter writer(fill, result, i);
      for (int line = 0; line < kLines; line++) {
        Triple weights{};
        for (int term = 0; term < unknown.terms; term++) {
          const auto& f = unknown.factors[term];
          weights = combination(
              1, weights, d == 2 ? f[1][line % 3] : f[1][line % 3] * f[d - 1][line / 3], f[0]);
        }
        for (int k = 0; k < 3; k++) {
          if (weights[k] != 0) writer.add(splines[3 * line + k], weights[k]);
        }
      }
      writer.finish();
    }
  });
}
MWX_KERNEL(sampleSplines);

}  // namespace
}  // namespace mwx

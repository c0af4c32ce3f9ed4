// The elements as tables of their gradients at the facets' centres. assembly/element.ts explains
// them.

#pragma once

#include <array>
#include <cmath>

#include "registry.h"

namespace mwx {

// As in src/backend/constants.ts.
enum Element { kLinear, kQuadratic, kMorleyWangXu, kCrouzeixRaviart };

template <int D>
using Vector = std::array<double, D>;

// A vector for each facet, or each vertex.
template <int D>
using Vectors = std::array<Vector<D>, D + 1>;

template <size_t D>
double dot(const std::array<double, D>& a, const std::array<double, D>& b) {
  double sum = a[0] * b[0];
  for (size_t c = 1; c < D; c++) sum += a[c] * b[c];
  return sum;
}

// s a + t b
template <size_t D>
std::array<double, D> combination(double s, const std::array<double, D>& a, double t,
                                  const std::array<double, D>& b) {
  std::array<double, D> result;
  for (size_t c = 0; c < D; c++) result[c] = s * a[c] + t * b[c];
  return result;
}

inline Vector<3> cross(const Vector<3>& a, const Vector<3>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <int D>
Vector<D> pointOf(F64s vertices, Index vertex) {
  const double* coordinates = vertices.row(vertex, D);
  Vector<D> point;
  for (int c = 0; c < D; c++) point[c] = coordinates[c];
  return point;
}

template <int D>
struct Cell {
  static constexpr int kMostBasisFunctions = (D + 1) * (D + 2) / 2;
  using Table = std::array<Vectors<D>, kMostBasisFunctions>;
  using FacetMatrix = std::array<std::array<double, D + 1>, D + 1>;

  Vector<D> origin;
  // From the first vertex to each of the others.
  std::array<Vector<D>, D> edges;
  // gᵢ = ∇λᵢ
  Vectors<D> g;
  double signedVolume;

  Cell(const Mesh& mesh, Index cell) {
    const int32_t* corners = mesh.cells.row(cell, D + 1);
    origin = pointOf<D>(mesh.vertices, corners[0]);
    for (int i = 0; i < D; i++)
      edges[i] = combination(1, pointOf<D>(mesh.vertices, corners[i + 1]), -1, origin);
    if constexpr (D == 2) {
      g[1] = {edges[1][1], -edges[1][0]};
      g[2] = {-edges[0][1], edges[0][0]};
    } else {
      for (int i = 0; i < 3; i++) g[i + 1] = cross(edges[(i + 1) % 3], edges[(i + 2) % 3]);
    }
    const double determinant = dot(edges[D - 1], g[D]), scale = 1 / determinant;
    for (int c = 0; c < D; c++) {
      g[0][c] = 0;
      for (int i = 1; i <= D; i++) g[0][c] -= g[i][c] *= scale;
    }
    signedVolume = determinant / (D == 2 ? 2 : 6);
  }

  static constexpr int basisCount(Index element) {
    return element == kLinear || element == kCrouzeixRaviart ? D + 1 : kMostBasisFunctions;
  }

  // `table` must hold zeros, or an earlier table of the same element.
  void tabulate(Index element, Table& table) const {
    if (element == kMorleyWangXu) {
      tabulateMorleyWangXu(table);
    } else if (element == kQuadratic) {
      tabulateQuadratic(table);
    } else {
      for (int i = 0; i <= D; i++) {
        if (element == kLinear) table[i].fill(g[i]);
        if (element == kCrouzeixRaviart) table[i][D - i][0] = 1;
      }
    }
  }

  // S = bending K + membrane M, for the functions 1 − d λₖ.
  FacetMatrix facetMatrix(double bending, double membrane) const {
    const double stiffness = bending * std::abs(signedVolume) * (D * D),
                 mass = membrane * std::abs(signedVolume) / ((D + 1) * (D + 2));
    FacetMatrix s;
    for (int k = 0; k <= D; k++) {
      for (int l = 0; l <= k; l++)
        s[k][l] = s[l][k] = stiffness * dot(g[k], g[l]) + mass * (k == l ? 2 - D + D * D : 2 - D);
    }
    return s;
  }

  static Vectors<D> weigh(const FacetMatrix& s, const Vectors<D>& gradients) {
    Vectors<D> result{};
    for (int k = 0; k <= D; k++) {
      for (int l = 0; l <= D; l++) result[k] = combination(1, result[k], s[k][l], gradients[l]);
    }
    return result;
  }

  static double contract(const Vectors<D>& a, const Vectors<D>& b) {
    double sum = dot(a[0], b[0]);
    for (int k = 1; k <= D; k++) sum += dot(a[k], b[k]);
    return sum;
  }

 private:
  void tabulateQuadratic(Table& table) const {
    for (int k = 0; k <= D; k++) {
      const auto fourLambda = [k](int i) { return i == k ? 0 : 4.0 / D; };
      for (int i = 0, edge = D + 1; i <= D; i++) {
        table[i][k] = combination(fourLambda(i) - 1, g[i], 0, g[i]);
        for (int j = i + 1; j <= D; j++)
          table[edge++][k] = combination(fourLambda(i), g[j], fourLambda(j), g[i]);
      }
    }
  }

  void tabulateMorleyWangXu(Table& table) const {
    constexpr int kRidges = D * (D + 1) / 2;
    std::array<double, D + 1> inverse;
    double sign = std::copysign(1.0, signedVolume);
    for (int i = 0; i <= D; i++, sign = -sign) {
      inverse[i] = 1 / dot(g[i], g[i]);
      table[kRidges + D - i][i] = combination(-sign * std::sqrt(inverse[i]), g[i], 0, g[i]);
    }
    for (int i = 0, ridge = kRidges; i < D; i++) {
      for (int j = i + 1; j <= D; j++) {
        const double product = dot(g[i], g[j]);
        table[--ridge][i] = combination(1 - D, g[j], (D - 1) * (product * inverse[i]), g[i]);
        table[ridge][j] = combination(1 - D, g[i], (D - 1) * (product * inverse[j]), g[j]);
      }
    }
  }
};

}  // namespace mwx

// Lagrange elements, from one weight for each edge. assembly/lagrange.ts has the formulas.

#pragma once

#include "triangle.h"

namespace mwx {

template <int D>
using EdgeWeights = Vector<3 * (D - 1)>;

// Calls action(i, j, edge) for each edge.
template <int D, class Action>
void forEachEdge(Action action) {
#pragma GCC unroll 3
  for (int i = 0; i < D; i++) {
#pragma GCC unroll 3
    for (int j = i + 1; j <= D; j++) action(i, j, Simplices<D>::edgeOf(i, j));
  }
}

template <int D, Element kElement>
EdgeWeights<D> edgeWeights(const Simplices<D>& cells, const Lanes& factor) {
  EdgeWeights<D> weights;
  const Lanes scale = factor * cells.volume();
  if constexpr (kElement == kMorleyVertices) {
    const auto sides = sidesOf(cells);
    for (int k = 0; k < 3; k++) weights[2 - k] = scale / (3 * dot(sides[k], sides[k]));
  } else {
    forEachEdge<D>([&](int i, int j, int edge) {
      weights[edge] = -scale * dot(cells.gradients[i], cells.gradients[j]);
    });
  }
  return weights;
}

template <int D>
Vector<D + 1> linearCells(const EdgeWeights<D>& weights, const Vector<D + 1>& u) {
  Vector<D + 1> y{};
  forEachEdge<D>([&](int i, int j, int edge) {
    const Lanes flow = weights[edge] * (u[j] - u[i]);
    y[j] += flow;
    y[i] -= flow;
  });
  return y;
}

template <int D>
Vector<4 * D - 2> quadraticCells(const EdgeWeights<D>& weights, const Vector<4 * D - 2>& u) {
  const auto midpoint = [](int i, int j) { return D + 1 + Simplices<D>::edgeOf(i, j); };
  Vector<4 * D - 2> y{};
  forEachEdge<D>([&](int i, int j, int edge) {
    const int ij = midpoint(i, j);
    const Lanes rise = u[j] - u[i], bulge = 2 * ((u[ij] - u[i]) + (u[ij] - u[j]));
    const Lanes weight = weights[edge] * (1.0 / ((D + 1) * (D + 2)));
    Lanes atVertex[D + 1] = {}, sum = 2 * rise;
    for (int k = 0; k <= D; k++) {
      if (k != i && k != j) sum += atVertex[k] = 4 * (u[midpoint(k, j)] - u[midpoint(k, i)]) - rise;
    }
    Lanes byRise = 2 * weight * (rise + sum);
    for (int k = 0; k <= D; k++) {
      if (k == i || k == j) continue;
      const Lanes byK = weight * (atVertex[k] + sum);
      byRise -= byK;
      y[midpoint(k, j)] += 4 * byK;
      y[midpoint(k, i)] -= 4 * byK;
    }
    const Lanes byBulge = 4 * weight * bulge;
    y[i] -= byRise + byBulge;
    y[j] += byRise - byBulge;
    y[ij] += 2 * byBulge;
  });
  return y;
}

// The Morley-Wang-Xu unknowns of a linear or a quadratic function.
template <int D, int N>
Vector<4 * D - 2> toMorleyUnknowns(const Simplices<D>& cells, const Vector<N>& w) {
  constexpr int kLast = 4 * D - 3;
  const EdgeWeights<D> weights = edgeWeights<D, kLinear>(cells, all(1));
  Vector<kLast + 1> u{};
  EdgeWeights<D> bulges{};
  Vector<D + 1> sums{};
  forEachEdge<D>([&](int i, int j, int edge) {
    const Lanes mean = 0.5 * (w[i] + w[j]);
    if constexpr (N > D + 1) bulges[edge] = 4 * (w[D + 1 + edge] - mean);
    sums[i] += bulges[edge];
    sums[j] += bulges[edge];
    u[edge] = D == 2 ? w[edge] : mean + bulges[edge] * (1.0 / 6);
  });
  forEachEdge<D>([&](int i, int j, int edge) {
    const Lanes rise = (1.0 * D) * (w[j] - w[i]) + (sums[j] - sums[i]);
    u[kLast - i] += weights[edge] * (rise - bulges[edge]);
    u[kLast - j] -= weights[edge] * (rise + bulges[edge]);
  });
  // So far the normals point outwards.
  const Lanes sign = byLane([&](int k) { return std::copysign(1.0, lane(cells.determinant, k)); });
  for (int i = 0; i <= D; i++) u[kLast - i] *= i % 2 ? -sign : sign;
  return u;
}

}  // namespace mwx

// The form on Morley triangles. assembly/triangle.ts explains its factors.

#pragma once

#include "simplex.h"

namespace mwx {

// Opposite each vertex, from the lower end to the higher.
inline std::array<Vector<2>, 3> sidesOf(const Simplices<2>& cells) {
  const Vector<2>&near = cells.edges[0], &far = cells.edges[1];
  return {{{{far[0] - near[0], far[1] - near[1]}}, far, near}};
}

struct TriangleFactors {
  Lanes cotangents[3];
  // L D Lᵀ, column by column, with D on the diagonal.
  Lanes bending[6];
  Lanes weights[3];

  TriangleFactors() = default;

  TriangleFactors(const Simplices<2>& cells, const Coefficients& c) {
    const auto e = sidesOf(cells);
    const Lanes scale = 2 * absolute(cells.inverse),
                mass = absolute(cells.determinant) * (c[kMembrane] * (1.0 / 6));
    Vector<3> unit[3];
    for (int k = 0; k < 3; k++) {
      const double sign = k == 1 ? -1 : 1;
      const Vector<2>&a = e[(k + 1) % 3], &b = e[(k + 2) % 3];
      const Lanes inverse = 1 / dot(e[k], e[k]), x = e[k][0], y = e[k][1];
      const Lanes pull =
          (c[kNyy] * a[0] - c[kNxy] * a[1]) * b[0] + (c[kNxx] * a[1] - c[kNxy] * a[0]) * b[1];
      cotangents[k] = sign * cells.inverse * dot(a, b);
      weights[k] = mass * inverse + (0.25 * sign) * scale * pull;
      const Lanes own = sign * inverse;
      unit[k] = {{own * (y * y), own * (x * x), -2 * own * (x * y)}};
    }
    for (int k = 0, at = 0; k < 3; k++) {
      const Vector<3> moment{{dot({{c[kC11], c[kC12], c[kC13]}}, unit[k]),
                              dot({{c[kC12], c[kC22], c[kC23]}}, unit[k]),
                              dot({{c[kC13], c[kC23], c[kC33]}}, unit[k])}};
      const Lanes energy = dot(moment, unit[k]);
      const Lanes inverse = 1 / byLane([&](int i) { return std::max(1e-300, lane(energy, i)); });
      bending[at++] = scale * energy;
      for (int l = k + 1; l < 3; l++) {
        const Lanes part = bending[at++] = inverse * dot(moment, unit[l]);
        for (int i = 0; i < 3; i++) unit[l][i] -= part * unit[k][i];
      }
    }
  }

  // `slopeShare` is 1 where the weights apply to the edges' own unknowns too, and otherwise 0.
  Vector<6> apply(const Lanes& slopeShare, const Vector<6>& u) const {
    const Lanes *c = cotangents, *b = bending, *w = weights;
    const Lanes d0 = u[2] - u[1], d1 = u[2] - u[0], d2 = u[1] - u[0];
    const Lanes f0 = c[0] * d0, f1 = c[1] * d1, f2 = c[2] * d2;
    const Vector<3> t{{u[5] - (f1 + f2), u[4] + (f0 - f2), u[3] + (f0 + f1)}};
    const Lanes m0 = b[0] * (t[0] + (b[1] * t[1] + b[2] * t[2])),
                second = b[3] * (t[1] + b[4] * t[2]);
    const Lanes m1 = second + b[1] * m0, m2 = b[2] * m0 + b[4] * second + b[5] * t[2];
    const Lanes g0 = c[0] * (m1 + m2) + w[0] * d0, g1 = c[1] * (m2 - m0) + w[1] * d1,
                g2 = w[2] * d2 - c[2] * (m0 + m1);
    return {{-(g1 + g2), g2 - g0, g0 + g1, m2 + slopeShare * w[2] * u[3],
             m1 + slopeShare * w[1] * u[4], m0 + slopeShare * w[0] * u[5]}};
  }
};

}  // namespace mwx

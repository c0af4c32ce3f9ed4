// The inner loops over a row, sparse or dense.

#pragma once

#include "arrays.h"

namespace mwx {

// Asks for the matrix some way ahead: the processor's own prefetching stops at each page's end.
inline void prefetch([[maybe_unused]] Row row, [[maybe_unused]] Index distance) {
#ifdef __GNUC__
  const auto at = [distance](auto* pointer) {
    return reinterpret_cast<void*>(reinterpret_cast<uintptr_t>(pointer) +
                                   distance * sizeof *pointer);
  };
  __builtin_prefetch(at(row.values));
  __builtin_prefetch(at(row.columns));
#endif
}

constexpr Index kAhead = 256;

inline double rowProduct(Row row, F64s x) {
  const int32_t* c = row.columns;
  const double* v = row.values;
  double even = 0, odd = 0;
  Index left = row.length;
  for (; left >= 4; left -= 4, c += 4, v += 4) {
    even += v[0] * x[c[0]] + v[2] * x[c[2]];
    odd += v[1] * x[c[1]] + v[3] * x[c[3]];
  }
  if (left & 2) {
    even += v[0] * x[c[0]];
    odd += v[1] * x[c[1]];
  }
  return left & 1 ? even + odd + v[left - 1] * x[c[left - 1]] : even + odd;
}

inline void addRow(Row row, double factor, F64s y) {
  const int32_t* c = row.columns;
  const double* v = row.values;
  Index left = row.length;
  // The loads come first: see assembly/rows.ts.
  for (; left >= 4; left -= 4, c += 4, v += 4) {
    double &y0 = y[c[0]], &y1 = y[c[1]], &y2 = y[c[2]], &y3 = y[c[3]];
    const double sum0 = y0 + factor * v[0], sum1 = y1 + factor * v[1], sum2 = y2 + factor * v[2],
                 sum3 = y3 + factor * v[3];
    y0 = sum0;
    y1 = sum1;
    y2 = sum2;
    y3 = sum3;
  }
  if (left & 2) {
    double &y0 = y[c[0]], &y1 = y[c[1]];
    const double sum0 = y0 + factor * v[0], sum1 = y1 + factor * v[1];
    y0 = sum0;
    y1 = sum1;
  }
  if (left & 1) y[c[left - 1]] += factor * v[left - 1];
}

inline double denseProduct(Index length, const double* x, const double* y) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index k = 0; k < length; k++) sum += x[k] * y[k];
  return sum;
}

}  // namespace mwx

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
#pragma GCC unroll 4
  for (Index k = 0; k < row.length; k++) y[row.columns[k]] += factor * row.values[k];
}

inline double denseProduct(Index length, const double* x, const double* y) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index k = 0; k < length; k++) sum += x[k] * y[k];
  return sum;
}

}  // namespace mwx

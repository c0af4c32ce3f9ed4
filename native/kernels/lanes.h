// The cell kernels take several cells at a time, one in each lane of a vector: one register with
// AVX-512, and two with AVX2.

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "registry.h"

namespace mwx {

#ifdef __GNUC__
constexpr int kLanes = 8;
typedef double Lanes __attribute__((vector_size(8 * kLanes)));
#else
constexpr int kLanes = 1;
using Lanes = double;
#endif

inline double& lane(Lanes& x, int k) { return reinterpret_cast<double*>(&x)[k]; }
inline double lane(const Lanes& x, int k) { return reinterpret_cast<const double*>(&x)[k]; }

template <class Value>
Lanes byLane(Value value) {
  Lanes result;
  for (int k = 0; k < kLanes; k++) lane(result, k) = value(k);
  return result;
}

inline Lanes all(double value) { return value - Lanes{}; }

inline Lanes absolute(const Lanes& x) {
  return byLane([&](int k) { return std::abs(lane(x, k)); });
}

// Consecutive cells. Lanes past the end of a block repeat its last cell.
struct Batch {
  Index first;
  int count;

  Index cell(int k) const { return first + std::min(k, count - 1); }
};

inline Batch batchAt(Block block, Index first) {
  return {first, static_cast<int>(std::min<Index>(kLanes, block.end - first))};
}

template <class Action>
void forEachBatch(Block block, Action action) {
  for (Index first = block.begin; first < block.end; first += kLanes) action(batchAt(block, first));
}

// Reads x at each cell's N indices.
template <int N>
void gatherFamily(Batch batch, I32s indices, F64s x, Lanes* target) {
  const int32_t* own = indices.range(N * batch.first, N * batch.count);
  for (int k = 0; k < kLanes; k++) {
    for (int i = 0; i < N; i++) lane(target[i], k) = x[own[N * std::min(k, batch.count - 1) + i]];
  }
}

template <int N>
void scatterFamily(Batch batch, I32s indices, const Lanes* values, F64s y) {
  const int32_t* own = indices.range(N * batch.first, N * batch.count);
  for (int k = 0; k < batch.count; k++) {
    for (int i = 0; i < N; i++) y[own[N * k + i]] += lane(values[i], k);
  }
}

}  // namespace mwx

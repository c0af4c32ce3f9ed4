#include <algorithm>
#include <cmath>

#include "registry.h"
#include "rows.h"

namespace mwx {
namespace {

void combine(Block block, double a, F64s x, double b, F64s y, F64s result) {
  const double *xs = block.of(x), *ys = block.of(y);
  double* out = block.of(result);
#pragma omp simd
  for (Index i = 0; i < block.size(); i++) out[i] = a * xs[i] + b * ys[i];
}
MWX_KERNEL(combine);

void fill(Block block, double value, F64s x) { std::fill_n(block.of(x), block.size(), value); }
MWX_KERNEL(fill);

double dot(Block block, F64s x, F64s y) {
  const double *xs = block.of(x), *ys = block.of(y);
  // Separate sums fill the vector registers, and fix the order of the additions.
  constexpr int kLanes = 16;
  double lanes[kLanes] = {};
  Index i = 0;
  for (; i + kLanes <= block.size(); i += kLanes) {
#pragma omp simd
    for (int k = 0; k < kLanes; k++) lanes[k] += xs[i + k] * ys[i + k];
  }
  double sum = denseProduct(block.size() - i, xs + i, ys + i);
  for (double lane : lanes) sum += lane;
  return sum;
}
MWX_KERNEL(dot);

void advance(Block block, double step, F64s p, F64s q, F64s x, F64s r) {
  const double *ps = block.of(p), *qs = block.of(q);
  double *xs = block.of(x), *rs = block.of(r);
#pragma omp simd
  for (Index i = 0; i < block.size(); i++) {
    xs[i] += step * ps[i];
    rs[i] -= step * qs[i];
  }
}
MWX_KERNEL(advance);

void largestEntries(Block block, F64s x, Index blockSize, F64s largest) {
  require(blockSize > 0, "the block size is zero");
  const double* xs = block.of(x);
  // Anything that is not finite leaves NaN in the trace.
  double most = 0, trace = 0;
#pragma omp simd reduction(max : most) reduction(+ : trace)
  for (Index i = 0; i < block.size(); i++) {
    most = std::max(most, std::abs(xs[i]));
    trace += xs[i] - xs[i];
  }
  largest[block.begin / blockSize] = most + trace;
}
MWX_KERNEL(largestEntries);

double weighSquares(Block block, double scale, F64s inverseWeights, F64s x) {
  const double *inverse = block.of(inverseWeights), *xs = block.of(x);
  double sum = 0;
  for (Index i = 0; i < block.size(); i++) {
    if (inverse[i] > 0) sum += scale * xs[i] * (scale * xs[i]) / inverse[i];
  }
  return sum;
}
MWX_KERNEL(weighSquares);

void multiplyEntries(Block block, F64s a, F64s x, F64s y) {
  const double *as = block.of(a), *xs = block.of(x);
  double* ys = block.of(y);
#pragma omp simd
  for (Index i = 0; i < block.size(); i++) ys[i] = as[i] * xs[i];
}
MWX_KERNEL(multiplyEntries);

void invertEntries(Block block, F64s x) {
  double* xs = block.of(x);
#pragma omp simd
  for (Index i = 0; i < block.size(); i++) xs[i] = xs[i] > 0 ? 1 / xs[i] : 0;
}
MWX_KERNEL(invertEntries);

void gather(Block block, I32s indices, F64s x, F64s y) {
  const int32_t* from = block.of(indices);
  double* out = block.of(y);
  for (Index i = 0; i < block.size(); i++) out[i] = x[from[i]];
}
MWX_KERNEL(gather);

void scatterAdd(Block block, I32s indices, F64s x, F64s y) {
  const int32_t* to = block.of(indices);
  const double* xs = block.of(x);
  for (Index i = 0; i < block.size(); i++) y[to[i]] += xs[i];
}
MWX_KERNEL(scatterAdd);

}  // namespace
}  // namespace mwx

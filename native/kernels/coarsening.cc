#include <algorithm>
#include <cmath>

#include "registry.h"

namespace mwx {
namespace {

// Below this share of the diagonal, a row's couplings are left to the smoother.
constexpr double kNegligible = 0.1;

void strongCouplings(Block block, Csr a, Index blockSize, double threshold, Index fill,
                     Csr target) {
  for (Index i = block.begin; i < block.end; i++) {
    const Row row = a.row(i);
    double diagonal = 0, strongest = 0, total = 0;
    for (Index k = 0; k < row.length; k++) {
      const double pull = -row.values[k];
      if (row.columns[k] == i) {
        diagonal = -pull;
      } else if (row.columns[k] < blockSize && pull > 0) {
        total += pull;
        strongest = std::max(strongest, pull);
      }
    }
    RowWriter writer(fill, target, i);
    for (Index k = 0; k < row.length && total > kNegligible * std::abs(diagonal); k++) {
      const int32_t j = row.columns[k];
      if (j != i && j < blockSize && -row.values[k] >= threshold * strongest)
        writer.add(j, row.values[k]);
    }
    writer.finish();
  }
}
MWX_KERNEL(strongCouplings);

// Shares a coupling to a fine neighbour among a row's coarse points, in proportion to that
// neighbour's own negative couplings to them. False if it has none.
bool distribute(double coupling, Row neighbour, Index blockSize, I32s coarseIndex, Row weights) {
  double total = 0;
  for (int pass = 0; pass < 2; pass++) {
    for (Index k = 0; k < neighbour.length; k++) {
      const Index j = neighbour.columns[k];
      if (j >= blockSize || coarseIndex[j] < 0 || neighbour.values[k] >= 0) continue;
      Index at = 0;
      while (at < weights.length && weights.columns[at] != coarseIndex[j]) at++;
      if (at == weights.length) continue;
      if (pass == 0) {
        total += neighbour.values[k];
      } else {
        weights.values[at] += coupling * (neighbour.values[k] / total);
      }
    }
    if (total == 0) return false;
  }
  return true;
}

void classicalInterpolation(Block block, Csr a, Index blockSize, Csr strong, I32s coarseIndex,
                            Index fill, Csr target) {
  for (Index i = block.begin; i < block.end; i++) {
    RowWriter writer(fill, target, i);
    if (coarseIndex[i] >= 0) {
      writer.add(coarseIndex[i], 1);
      writer.finish();
      continue;
    }
    const Row couplings = strong.row(i);
    for (Index s = 0; s < couplings.length; s++) {
      const int32_t coarse = coarseIndex[couplings.columns[s]];
      if (coarse >= 0) writer.add(coarse, couplings.values[s]);
    }
    writer.finish();
    if (!fill) continue;

    // The diagonal, with every coupling that does not reach the row's coarse points lumped in.
    const Row row = a.row(i), weights = target.row(i);
    double lumped = 0, total = 0;
    for (Index k = 0; k < row.length; k++) {
      if (row.columns[k] < blockSize) lumped += row.values[k];
    }
    for (Index s = 0; s < couplings.length; s++) {
      const Index j = couplings.columns[s];
      if (coarseIndex[j] >= 0 ||
          distribute(couplings.values[s], a.row(j), blockSize, coarseIndex, weights))
        lumped -= couplings.values[s];
    }
    for (Index k = 0; k < weights.length; k++) total -= weights.values[k];
    // Weights add up to at most 1, even where the row is not diagonally dominant.
    const double scale = -1 / std::max(lumped, total);
    for (Index k = 0; k < weights.length; k++) weights.values[k] *= scale;
  }
}
MWX_KERNEL(classicalInterpolation);

}  // namespace
}  // namespace mwx

#include <algorithm>

#include "element.h"

#ifdef MWX_X86
#include <emmintrin.h>
#endif

namespace mwx {
namespace {

void couplingPattern(Block block, I32s cellStart, I32s dofCells, I32s cellDofs, Index perCell,
                     Index freeCount, I32s stamps, Index fill, I32s rowStart, I32s columns) {
  const I32s seenIn = stamps.slice(block.thread * freeCount, freeCount);
  for (Index row = block.begin; row < block.end; row++) {
    const int32_t stamp = static_cast<int32_t>(fill ? -(row + 1) : row + 1);
    Index at = fill ? rowStart[row] : 0;
    for (Index k = cellStart[row], last = cellStart[row + 1]; k < last; k++) {
      const int32_t* dofs = cellDofs.row(dofCells[k], perCell);
      for (Index a = 0; a < perCell; a++) {
        const int32_t dof = dofs[a];
        if (dof >= freeCount || seenIn[dof] == stamp) continue;
        seenIn[dof] = stamp;
        if (fill) columns[at] = dof;
        at++;
      }
    }
    if (!fill) rowStart[row + 1] = static_cast<int32_t>(at);
  }
}
MWX_KERNEL(couplingPattern);

double& entryOf(Row row, int32_t column) {
  Index k = 0;
#ifdef MWX_X86
  // Four at a time. The last four overlap the others, so that none lies past the row.
  if (row.length >= 4) {
    const __m128i wanted = _mm_set1_epi32(column);
    for (;; k = std::min(k + 4, row.length - 4)) {
      const __m128i four = _mm_loadu_si128(reinterpret_cast<const __m128i*>(row.columns + k));
      if (const int matches = _mm_movemask_ps(_mm_castsi128_ps(_mm_cmpeq_epi32(four, wanted))))
        return row.values[k + __builtin_ctz(matches)];
      if (k == row.length - 4) break;
    }
  }
#endif
  while (k < row.length && row.columns[k] != column) k++;
  require(k < row.length, "the pattern lacks an entry");
  return row.values[k];
}

void assembleMatrix(Block block, Mesh mesh, Index element, I32s cellDofs, Index freeCount,
                    double bending, double membrane, Csr target, F64s) {
  withDimension(mesh.dimension, [&](auto d) {
    using Simplex = Cell<d>;
    const int perCell = Simplex::basisCount(element);
    typename Simplex::Table table{};
    Row rows[Simplex::kMostBasisFunctions];
    for (Index index = block.begin; index < block.end; index++) {
      const Simplex cell(mesh, index);
      cell.tabulate(element, table);
      const auto s = cell.facetMatrix(bending, membrane);
      int32_t dofs[Simplex::kMostBasisFunctions];
      for (int a = 0; a < perCell; a++) {
        dofs[a] = cellDofs[index * perCell + a];
        if (dofs[a] >= freeCount) continue;
        rows[a] = target.row(dofs[a]);
        const auto weighed = Simplex::weigh(s, table[a]);
        for (int b = 0; b <= a; b++) {
          if (dofs[b] >= freeCount) continue;
          const double entry = Simplex::contract(weighed, table[b]);
          entryOf(rows[a], dofs[b]) += entry;
          if (b < a) entryOf(rows[b], dofs[a]) += entry;
        }
      }
    }
  });
}
MWX_KERNEL(assembleMatrix);

void applyGradientForm(Block block, Mesh mesh, Index trial, I32s trialDofs, F64s w, Index test,
                       I32s testDofs, F64s result, F64s) {
  withDimension(mesh.dimension, [&](auto d) {
    using Simplex = Cell<d>;
    const int trialCount = Simplex::basisCount(trial), testCount = Simplex::basisCount(test);
    typename Simplex::Table trialTable{}, testTable{};
    for (Index index = block.begin; index < block.end; index++) {
      const Simplex cell(mesh, index);
      cell.tabulate(trial, trialTable);
      cell.tabulate(test, testTable);
      Vectors<d> combined{};
      for (int a = 0; a < trialCount; a++) {
        const double value = w[trialDofs[index * trialCount + a]];
        for (int k = 0; k <= d; k++)
          combined[k] = combination(1, combined[k], value, trialTable[a][k]);
      }
      const auto weighed = Simplex::weigh(cell.facetMatrix(0, 1), combined);
      for (int a = 0; a < testCount; a++)
        result[testDofs[index * testCount + a]] += Simplex::contract(weighed, testTable[a]);
    }
  });
}
MWX_KERNEL(applyGradientForm);

}  // namespace
}  // namespace mwx

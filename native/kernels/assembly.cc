#include "forms.h"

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

double& entryOf(Row row, int32_t column, [[maybe_unused]] const int32_t* columnsEnd) {
  Index k = 0;
#ifdef MWX_X86
  // Eight at a time. A match past the row's end can only come after one within it.
  const __m128i wanted = _mm_set1_epi32(column);
  const auto matchesAt = [&](Index at) {
    return _mm_cmpeq_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(row.columns + at)),
                           wanted);
  };
  for (; k < row.length && k + 8 <= columnsEnd - row.columns; k += 8) {
    if (const int matches = _mm_movemask_epi8(_mm_packs_epi32(matchesAt(k), matchesAt(k + 4)))) {
      k += __builtin_ctz(matches) / 2;
      require(k < row.length, "the pattern lacks an entry");
      return row.values[k];
    }
  }
#endif
  while (k < row.length && row.columns[k] != column) k++;
  require(k < row.length, "the pattern lacks an entry");
  return row.values[k];
}

void assembleMatrix(Block block, Mesh mesh, Index element, Form form, I32s cellDofs,
                    Index freeCount, Csr target, F64s) {
  const int32_t* columnsEnd = target.columns.data + target.columns.length;
  forEachMatrix(block, mesh, element, form, [&](auto layout, Batch batch, const auto& rows) {
    constexpr int kCount = decltype(layout)::kCount;
    for (int k = 0; k < batch.count; k++) {
      const int32_t* dofs = cellDofs.row(batch.first + k, kCount);
#pragma GCC unroll 1
      for (int a = 0; a < kCount; a++) {
        if (dofs[a] >= freeCount) continue;
        const Row row = target.row(dofs[a]);
#pragma GCC unroll 1
        for (int b = 0; b < kCount; b++) {
          if (dofs[b] < freeCount) entryOf(row, dofs[b], columnsEnd) += lane(rows[a][b], k);
        }
      }
    }
  });
}
MWX_KERNEL(assembleMatrix);

}  // namespace
}  // namespace mwx

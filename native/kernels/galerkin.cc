#include <algorithm>
#include <atomic>
#include <cstring>

#include "registry.h"

namespace mwx {
namespace {

// Gathers a row of a product: a sum and a flag for each column, and a list of the columns in use.
struct Accumulator {
  double* slots;
  Index columnCount;
  I32s list;
  Index count = 0;

  Accumulator(F64s tables, I32s lists, Index first, Index columns)
      : slots(tables.range(2 * first, 2 * columns)),
        columnCount(columns),
        list(lists.slice(first, columns + 1)) {}

  double* slot(Index column) const {
    require(static_cast<uint64_t>(column) < static_cast<uint64_t>(columnCount),
            "a column is out of bounds");
    return slots + 2 * column;
  }

  // It has no branch on the flag, since new columns are unpredictable.
  void add(Row row, double factor) {
    Index end = count;
    for (Index k = 0; k < row.length; k++) {
      const int32_t column = row.columns[k];
      double* own = slot(column);
      uint64_t flag;
      std::memcpy(&flag, own + 1, sizeof flag);
      list[end] = column;
      end += flag == 0;
      own[1] = 1;
      own[0] += factor * row.values[k];
    }
    count = end;
  }

  // Visits each column with its sum, and leaves the accumulator empty.
  template <class Visit>
  void drain(Visit visit) {
    for (Index k = 0; k < count; k++) {
      const int32_t column = list[k];
      double* own = slot(column);
      const double sum = own[0];
      own[0] = own[1] = 0;
      visit(k, column, sum);
    }
    count = 0;
  }
};

double galerkinRows(Block block, Index stride, Csr r, Csr a, Csr p, Index fineCount,
                    Index coarseCount, F64s tables, I32s lists, Index capacity, I32s used,
                    I32s offsets, I32s lengths, I32s columns, F64s values) {
  const Index first = block.thread * (fineCount + coarseCount + 2);
  Accumulator fine(tables, lists, first, fineCount),
      coarse(tables, lists, first + fineCount + 1, coarseCount);
  auto& counter = reinterpret_cast<std::atomic<int32_t>&>(used[0]);
  double total = 0;
  for (Index item = block.begin; item < block.end; item++) {
    const Index row = item * stride;
    const Row weights = r.row(row);
    for (Index k = 0; k < weights.length; k++)
      fine.add(a.row(weights.columns[k]), weights.values[k]);
    fine.drain([&](Index, int32_t column, double sum) { coarse.add(p.row(column), sum); });

    const int32_t length = static_cast<int32_t>(coarse.count);
    const Index offset = counter.fetch_add(length, std::memory_order_relaxed);
    const bool fits = offset >= 0 && offset + length <= capacity;
    coarse.drain([&](Index k, int32_t column, double sum) {
      if (!fits) return;
      columns[offset + k] = column;
      values[offset + k] = sum;
    });
    offsets[row] = static_cast<int32_t>(offset);
    lengths[row] = length;
    total += length;
  }
  return total;
}
MWX_KERNEL(galerkinRows);

void collectRows(Block block, I32s offsets, I32s columns, F64s values, Csr target) {
  for (Index i = block.begin; i < block.end; i++) {
    const Row row = target.row(i);
    const Index offset = offsets[i];
    std::copy_n(columns.range(offset, row.length), row.length, row.columns);
    std::copy_n(values.range(offset, row.length), row.length, row.values);
  }
}
MWX_KERNEL(collectRows);

}  // namespace
}  // namespace mwx

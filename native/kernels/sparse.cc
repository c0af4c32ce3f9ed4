#include <cfloat>

#include "registry.h"
#include "rows.h"

namespace mwx {
namespace {

void multiply(Block block, Csr a, F64s x, F64s y) {
  for (Index i = block.begin; i < block.end; i++) {
    const Row row = a.row(i);
    prefetch(row, kAhead);
    y[i] = rowProduct(row, x);
  }
}
MWX_KERNEL(multiply);

void multiplyAdd(Block block, Csr a, F64s x, F64s y) {
  for (Index i = block.begin; i < block.end; i++) {
    const Row row = a.row(i);
    prefetch(row, kAhead);
    y[i] += rowProduct(row, x);
  }
}
MWX_KERNEL(multiplyAdd);

void multiplyTransposed(Block block, Csr a, F64s x, F64s y) {
  for (Index i = block.begin; i < block.end; i++) {
    const Row row = a.row(i);
    prefetch(row, kAhead);
    addRow(row, x[i], y);
  }
}
MWX_KERNEL(multiplyTransposed);

I32s columnsOf(Block block, I32s rowStart, I32s columns) {
  const Index first = rowStart[block.begin];
  return columns.slice(first, rowStart[block.end] - first);
}

void markColumns(Block block, I32s rowStart, I32s columns, Index blockSize, Index shift,
                 Index bandCount, I32s marks) {
  require(blockSize > 0 && shift < 32, "the block size or the shift is out of range");
  const I32s own = marks.slice(block.begin / blockSize * bandCount, bandCount),
             entries = columnsOf(block, rowStart, columns);
  for (Index k = 0; k < entries.length; k++) own[entries.data[k] >> shift] = 1;
}
MWX_KERNEL(markColumns);

void markTableRows(Block block, Index isPicked, I32s picks, Index width, I32s table,
                   Index blockSize, Index shift, Index bandCount, I32s marks) {
  require(blockSize > 0 && shift < 32 && width > 0, "a size or the shift is out of range");
  const I32s own = marks.slice(block.begin / blockSize * bandCount, bandCount);
  for (Index i = block.begin; i < block.end; i++) {
    const int32_t* row = table.row(isPicked ? picks[i] : i, width);
    for (Index k = 0; k < width; k++) own[row[k] >> shift] = 1;
  }
}
MWX_KERNEL(markTableRows);

void countColumns(Block block, I32s rowStart, I32s columns, I32s counts) {
  const I32s entries = columnsOf(block, rowStart, columns);
  for (Index k = 0; k < entries.length; k++) {
    int32_t& count = counts[entries.data[k]];
    count = static_cast<int32_t>(Index{count} + 1);
  }
}
MWX_KERNEL(countColumns);

void fillTransposed(Block block, Csr a, Index withValues, I32s next, I32s rows, F64s values) {
  for (Index i = block.begin; i < block.end; i++) {
    const I32s columns = columnsOf({i, i + 1, 0}, a.rowStart, a.columns);
    const double* own =
        withValues ? a.values.range(columns.data - a.columns.data, columns.length) : nullptr;
    for (Index k = 0; k < columns.length; k++) {
      int32_t& cursor = next[columns.data[k]];
      const Index at = cursor;
      rows[at] = static_cast<int32_t>(i);
      cursor = static_cast<int32_t>(at + 1);
      if (own) values[at] = own[k];
    }
  }
}
MWX_KERNEL(fillTransposed);

double invertDiagonal(Block block, Csr a, F64s inverse) {
  double skipped = 0;
  for (Index i = block.begin; i < block.end; i++) {
    const Row row = a.row(i);
    prefetch(row, kAhead);
    Index k = 0;
    while (k < row.length && row.columns[k] != i) k++;
    const bool positive = k < row.length && row.values[k] >= DBL_MIN;
    inverse[i] = positive ? 1 / row.values[k] : 0;
    skipped += !positive;
  }
  return skipped;
}
MWX_KERNEL(invertDiagonal);

void selectEntries(Block block, Csr a, Index blockSize, Index fill, Csr target) {
  for (Index i = block.begin; i < block.end; i++) {
    RowWriter writer(fill, target, i);
    // Past the block, only the diagonal is sought, and it is there.
    if (!fill && i >= blockSize) {
      writer.add(0, 0);
    } else {
      const Row row = a.row(i);
      for (Index k = 0; k < row.length; k++) {
        const int32_t j = row.columns[k];
        if (i < blockSize ? j < blockSize && row.values[k] != 0 : j == i)
          writer.add(j, row.values[k]);
      }
    }
    writer.finish();
  }
}
MWX_KERNEL(selectEntries);

}  // namespace
}  // namespace mwx

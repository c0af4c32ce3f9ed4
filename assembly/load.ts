import { F64s, I32s, addProduct, sumOfPair } from './arrays';
import { CellPair, loadEdges } from './cell-pair';
import { cellDeterminants } from './lagrange';

export function quadraturePoints(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  cells: I32s,
  pointCount: i32,
  barycentric: F64s,
  stride: i32,
  points: F64s,
): void {
  for (let cell = begin; cell < end; cell++) {
    const corners = cells.from(cell * (d + 1));
    for (let axis = 0; axis < d; axis++) {
      const x0 = f64x2.splat(vertices[d * corners[0] + axis]);
      const to1 = f64x2.sub(f64x2.splat(vertices[d * corners[1] + axis]), x0);
      const to2 = f64x2.sub(f64x2.splat(vertices[d * corners[2] + axis]), x0);
      const to3 = f64x2.sub(f64x2.splat(vertices[d * corners[d] + axis]), x0);
      const target = points.from(axis * stride + cell * pointCount);
      for (let q = 0; q < pointCount; q += 2) {
        let offset = f64x2.mul(to1, barycentric.pair(pointCount + q));
        offset = addProduct(offset, to2, barycentric.pair(2 * pointCount + q));
        if (d === 3) offset = addProduct(offset, to3, barycentric.pair(3 * pointCount + q));
        target.setPair(q, f64x2.add(x0, offset));
      }
    }
  }
}

export function cellMoments(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  cells: I32s,
  pointCount: i32,
  perCell: i32,
  weights: F64s,
  samples: F64s,
  moments: F64s,
  scratch: F64s,
  thread: i32,
): f64 {
  const edges = CellPair.of(scratch, thread).edges;
  let magnitude = 0.0;
  for (let cell = begin; cell < end; cell++) {
    const corners = cells.from(cell * (d + 1));
    inline.always(loadEdges(d, vertices, corners, corners, edges));
    const volume =
      abs(f64x2.extract_lane(inline.always(cellDeterminants(d, edges)), 0)) / (d === 2 ? 2 : 6);
    const own = samples.from(cell * pointCount);
    for (let a = 0; a < perCell; a++) {
      const row = weights.from(a * pointCount);
      let sum = f64x2.mul(row.pair(0), own.pair(0));
      for (let q = 2; q < pointCount; q += 2) sum = addProduct(sum, row.pair(q), own.pair(q));
      const moment = volume * sumOfPair(sum);
      moments[cell * perCell + a] = moment;
      magnitude += abs(moment);
    }
  }
  return magnitude;
}

export function scatterCellValues(
  begin: i32,
  end: i32,
  perCell: i32,
  indices: I32s,
  stride: i32,
  cellValues: F64s,
  result: F64s,
): void {
  for (let cell = begin; cell < end; cell++) {
    for (let a = 0; a < perCell; a++)
      result.add(indices[perCell * cell + a], cellValues[stride * cell + a]);
  }
}

import { SCRATCH_PER_THREAD } from '../src/backend/constants';
import { F64s, I32s, addProduct } from './arrays';
import { barycentricGradients, shortDot } from './element';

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
  const g = scratch.from(thread * SCRATCH_PER_THREAD);
  let magnitude = 0.0;
  for (let cell = begin; cell < end; cell++) {
    const volume = abs(barycentricGradients(d, vertices, cells.from(cell * (d + 1)), g));
    const own = samples.from(cell * pointCount);
    for (let a = 0; a < perCell; a++) {
      const moment =
        volume * inline.always(shortDot(pointCount, weights.from(a * pointCount), own));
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
  cellDofs: I32s,
  cellValues: F64s,
  result: F64s,
): void {
  for (let k = begin * perCell; k < end * perCell; k++) result.add(cellDofs[k], cellValues[k]);
}

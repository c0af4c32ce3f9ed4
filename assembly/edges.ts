// A form on the vertex values alone is a graph Laplacian: one weight for each edge.

import { Coefficient } from '../src/backend/constants';
import { F64s, I32s } from './arrays';
import { CellPair, scatterFamily } from './cell-pair';
import { graphWeights, loadCells } from './cells';

export function addEdgeWeights(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  cells: I32s,
  element: i32,
  cellEdges: I32s,
  coefficients: F64s,
  stride: i32,
  weights: F64s,
  scratch: F64s,
  thread: i32,
): void {
  const pair = CellPair.of(scratch, thread);
  const count = 3 * (d - 1);
  for (let a = begin; a < end; a += 2) {
    const b = min(a + 1, end - 1);
    loadCells(d, vertices, cells, a, b, pair);
    graphWeights(
      d,
      element,
      coefficients.from(Coefficient.Membrane).two(stride * a, stride * b),
      pair,
    );
    scatterFamily(count, cellEdges.from(count * a), pair.spare.lane(0), weights);
    if (b > a) scatterFamily(count, cellEdges.from(count * b), pair.spare.lane(1), weights);
  }
}

function applyEdge(edge: i32, ends: I32s, weights: F64s, x: F64s, y: F64s): void {
  const a = ends.from(2 * edge)[0],
    b = ends.from(2 * edge)[1];
  const flow = weights[edge] * (x[a] - x[b]);
  y.add(a, flow);
  y.add(b, -flow);
}

export function applyEdges(
  begin: i32,
  end: i32,
  ends: I32s,
  weights: F64s,
  x: F64s,
  y: F64s,
): void {
  // Neighbouring edges share a vertex, so each would wait for the last one's sum. Three runs overlap.
  const third = (end - begin) / 3;
  for (let edge = begin; edge < begin + third; edge++) {
    inline.always(applyEdge(edge, ends, weights, x, y));
    inline.always(applyEdge(edge + third, ends, weights, x, y));
    inline.always(applyEdge(edge + 2 * third, ends, weights, x, y));
  }
  for (let edge = begin + 3 * third; edge < end; edge++) applyEdge(edge, ends, weights, x, y);
}

export function boundEdges(begin: i32, end: i32, ends: I32s, weights: F64s, diagonal: F64s): void {
  for (let edge = begin; edge < end; edge++) {
    const part = weights[edge] + abs(weights[edge]);
    diagonal.add(ends[2 * edge], part);
    diagonal.add(ends[2 * edge + 1], part);
  }
}

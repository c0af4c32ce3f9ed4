import { formatPoint } from '../../errors.js';
import { bucketByKey } from '../../mesh/buckets.js';
import { marked } from '../../mesh/marked.js';
import { findPieces, hasOneBoundary } from '../../mesh/pieces.js';
import type { Topology } from '../../mesh/topology.js';
import { distanceBetween, pointOf } from './geometry.js';
import type { Held } from './holding.js';
import { invalidPlate } from './problem.js';

/** Supports are on a line if they stray from it by less than this share of how far their piece does. */
const COLLINEAR = 1e-3;

/**
 * Throws if a piece of the plate can move without strain. Tension resists all but a shift. Without it,
 * a piece needs a clamped edge or three points off one line. A piece that is held holds in turn the
 * vertices that it shares with others.
 */
export function refuseRigidMotion(topology: Topology, held: Held, hasTension: boolean): void {
  const { cells, edges } = topology;
  // The common case needs no pass over the cells.
  const isWholeHeld = (): boolean => {
    const anchors = marked(held.points);
    return (
      held.slopes.includes(1) ||
      (anchors.length > 0 &&
        (hasTension ||
          !areCollinear(
            topology,
            anchors,
            topology.boundary.map(({ cell }): number => cell),
          )))
    );
  };
  if (hasOneBoundary(topology) && isWholeHeld()) return;

  const { count, ofCell } = findPieces(topology);
  const anchors = Array.from({ length: count }, (): Set<number> => new Set());
  const isClamped = new Uint8Array(count);
  const firstPiece = new Int32Array(topology.vertexCount).fill(-1);
  const piecesAtJoint = new Map<number, Set<number>>();
  for (let corner = 0; corner < cells.length; corner++) {
    const vertex = cells[corner];
    const piece = ofCell[(corner / 3) | 0];
    if (held.points[vertex]) anchors[piece].add(vertex);
    isClamped[piece] |= held.slopes[edges.ofCell[corner]];
    if (firstPiece[vertex] < 0) firstPiece[vertex] = piece;
    if (firstPiece[vertex] !== piece)
      piecesAtJoint.set(
        vertex,
        (piecesAtJoint.get(vertex) ?? new Set([firstPiece[vertex]])).add(piece),
      );
  }
  const joints = anchors.map((): number[] => []);
  for (const [vertex, pieces] of piecesAtJoint)
    for (const piece of pieces) joints[piece].push(vertex);

  const { start, members } = bucketByKey(ofCell, count);
  const isHeld = (piece: number): boolean =>
    isClamped[piece] === 1 ||
    (anchors[piece].size > 0 &&
      (hasTension ||
        !areCollinear(
          topology,
          [...anchors[piece]],
          members.subarray(start[piece], start[piece + 1]),
        )));
  const firm = new Set([...anchors.keys()].filter(isHeld));
  for (const piece of firm) {
    for (const vertex of joints[piece]) {
      for (const other of piecesAtJoint.get(vertex) ?? []) {
        anchors[other].add(vertex);
        if (!firm.has(other) && isHeld(other)) firm.add(other);
      }
    }
  }
  const loose = anchors.findIndex((_, piece): boolean => !firm.has(piece));
  if (loose < 0) return;

  const vertex = cells[3 * ofCell.indexOf(loose)];
  const subject =
    count > 1
      ? `The separate piece of the plate at ${formatPoint(pointOf(topology, vertex))}`
      : 'The plate';
  throw invalidPlate(
    anchors[loose].size === 0
      ? `${subject} has no support, so it can move as a rigid body. Support an edge of it.`
      : `${subject} can turn as a rigid body, since its supports lie on one line. Clamp an edge, or add a support off that line.`,
  );
}

function areCollinear(
  topology: Topology,
  points: readonly number[],
  pieceCells: Iterable<number>,
): boolean {
  const { vertices, cells } = topology;
  const farthestFrom = (from: number): number =>
    points.reduce((best, v): number =>
      distanceBetween(topology, from, v) > distanceBetween(topology, from, best) ? v : best,
    );
  const start = farthestFrom(points[0]);
  const [[ax, ay], [bx, by]] = [start, farthestFrom(start)].map((v): number[] =>
    pointOf(topology, v),
  );
  const offLine = (v: number): number =>
    Math.abs((bx - ax) * (vertices[2 * v + 1] - ay) - (by - ay) * (vertices[2 * v] - ax));
  let reach = 0;
  for (const cell of pieceCells)
    for (let i = 0; i < 3; i++) reach = Math.max(reach, offLine(cells[3 * cell + i]));
  return points.every((v): boolean => offLine(v) <= COLLINEAR * reach);
}

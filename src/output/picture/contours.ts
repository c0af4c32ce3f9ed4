import { numberFaces, type Faces } from '../../mesh/faces.js';
import { marked } from '../../mesh/marked.js';
import type { Polyline } from './scene.js';
import type { Surface } from './surface.js';

/** Nearer points than this, in pixels, add nothing to an outline. */
const LEAST_STEP = 0.5;

/**
 * Outlines on a surface whose points are in pixels. A node of an outline is a point of the surface or,
 * numbered after them, the place where a level crosses an edge.
 */
export class Contours {
  private readonly edges: Faces;
  private readonly rim: readonly number[];

  constructor(private readonly surface: Surface) {
    const ascending = new Int32Array(surface.triangles.length);
    for (let at = 0; at < ascending.length; at += 3) {
      const { triangles: t } = surface;
      ascending[at] = Math.min(t[at], t[at + 1], t[at + 2]);
      ascending[at + 2] = Math.max(t[at], t[at + 1], t[at + 2]);
      ascending[at + 1] = t[at] + t[at + 1] + t[at + 2] - ascending[at] - ascending[at + 2];
    }
    this.edges = numberFaces(ascending, 3, surface.values.length, 2);
    const isOnRim = new Uint8Array(this.edges.count);
    for (let i = 0; i < ascending.length; i++) isOnRim[this.edges.ofCell[i]] ^= 1;
    this.rim = marked(isOnRim);
  }

  /** For each of the ascending levels, the loops round the part where the field reaches it. */
  above(levels: readonly number[]): Polyline[][] {
    const { values } = this.surface;
    const { vertices: ends, ofCell } = this.edges;
    const reached = new Uint8Array(values.length);
    for (let v = 0; v < values.length; v++) while (values[v] >= levels[reached[v]]) reached[v]++;
    const crosses = (edge: number, level: number): boolean =>
      reached[ends[2 * edge]] > level !== reached[ends[2 * edge + 1]] > level;

    const segments = levels.map((): number[] => []);
    for (let first = 0; first < ofCell.length; first += 3) {
      const a = reached[ends[2 * ofCell[first]]];
      const b = reached[ends[2 * ofCell[first] + 1]];
      const c = reached[ends[2 * ofCell[first + 1] + 1]];
      for (let level = Math.min(a, b, c); level < Math.max(a, b, c); level++) {
        for (let i = first; i < first + 3; i++)
          if (crosses(ofCell[i], level)) segments[level].push(values.length + ofCell[i]);
      }
    }
    return segments.map((own, level): Polyline[] => {
      for (const edge of this.rim) {
        const inside = [ends[2 * edge], ends[2 * edge + 1]].filter(
          (v): boolean => reached[v] > level,
        );
        if (inside.length > 0) own.push(inside[0], inside[1] ?? values.length + edge);
      }
      return chain(own).map((nodes): Polyline => this.trace(nodes, levels[level]));
    });
  }

  private trace(nodes: readonly number[], level: number): Polyline {
    const { points, values } = this.surface;
    const line: number[] = [];
    nodes.forEach((node, i): void => {
      const edge = node - values.length;
      const [a, b] = edge < 0 ? [node, node] : this.edges.vertices.subarray(2 * edge);
      const t = edge < 0 ? 0 : (level - values[a]) / (values[b] - values[a]);
      const x = points[2 * a] + t * (points[2 * b] - points[2 * a]);
      const y = points[2 * a + 1] + t * (points[2 * b + 1] - points[2 * a + 1]);
      const isNear = Math.hypot(x - line[line.length - 2], y - line[line.length - 1]) < LEAST_STEP;
      if (!isNear || i === nodes.length - 1) line.push(x, y);
    });
    return line;
  }
}

/** Joins pairs of nodes into closed walks. Each node must be in an even number of pairs. */
function chain(pairs: readonly number[]): number[][] {
  const neighbours = new Map<number, number[]>();
  pairs.forEach((node, i): void => {
    if (neighbours.get(node)?.push(pairs[i ^ 1]) === undefined)
      neighbours.set(node, [pairs[i ^ 1]]);
  });
  const walks: number[][] = [];
  for (const [start, unused] of neighbours) {
    while (unused.length > 0) {
      const walk = [start];
      for (
        let node = start, next;
        (next = neighbours.get(node)?.pop()) !== undefined;
        node = next
      ) {
        const back = neighbours.get(next) ?? [];
        back.splice(back.indexOf(node), 1);
        walk.push(next);
      }
      walks.push(walk);
    }
  }
  return walks;
}

import { MwxError, quote } from '../errors.js';
import { localFaces } from '../mesh/faces.js';
import { marked } from '../mesh/marked.js';
import {
  checkCellCount,
  checkIsMesh,
  meshOf,
  type Mesh,
  type MeshGroup,
  type MeshRegion,
} from '../mesh/mesh.js';
import { squaredDistance } from '../mesh/simplex.js';
import { TupleTable } from '../mesh/tuple-table.js';

/**
 * The children of a point, an edge, a triangle and a tetrahedron (Bey's rule), by local node: the
 * corners, then the midpoints of the edges in lexicographic order.
 */
// prettier-ignore
const CHILDREN: readonly (readonly number[])[] = [
  [0],
  [0, 2,  2, 1],
  [0, 3, 4,  3, 1, 5,  4, 5, 2,  3, 5, 4],
  [0, 4, 5, 6,  4, 1, 7, 8,  5, 7, 2, 9,  6, 8, 9, 3,  4, 5, 6, 8,  4, 5, 7, 8,  5, 6, 8, 9,  5, 7, 8, 9],
];

/** Renumberings of a tetrahedron's nodes that put each inner diagonal between nodes 5 and 8. */
const DIAGONAL_CHOICES: readonly (readonly number[])[] = [
  [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
  [0, 2, 1, 3, 5, 4, 6, 7, 9, 8],
  [0, 1, 3, 2, 4, 6, 5, 8, 7, 9],
];

/** Halves every edge, `times` times. Vertices keep their indices; groups and regions follow. */
export function refineMesh(mesh: Mesh, times = 1): Mesh {
  checkIsMesh(mesh);
  if (!Number.isInteger(times) || times < 0) {
    throw new MwxError(
      'invalid-mesh',
      `The number of refinements must be a whole number from 0 up, but is ${quote(times)}.`,
    );
  }
  checkCellCount(
    mesh.cellCount * 2 ** (mesh.dimension * times),
    `Refined ${times} times, the mesh`,
  );
  for (let i = 0; i < times; i++) mesh = refineOnce(mesh);
  return mesh;
}

function refineOnce(mesh: Mesh): Mesh {
  const { dimension, vertexCount } = mesh;
  const edges = new TupleTable(vertexCount + mesh.cellCount + 64);
  const cellNodes = listNodes(
    mesh.cells,
    dimension,
    (a, b): number => vertexCount + edges.add(a, b, 0),
  );

  const vertices = new Float64Array((vertexCount + edges.count) * dimension);
  vertices.set(mesh.vertices);
  for (let edge = 0; edge < edges.count; edge++) {
    const a = edges.tuples[3 * edge] * dimension;
    const b = edges.tuples[3 * edge + 1] * dimension;
    for (let k = 0; k < dimension; k++) {
      vertices[(vertexCount + edge) * dimension + k] = (vertices[a + k] + vertices[b + k]) / 2;
    }
  }
  if (dimension === 3) chooseShortestDiagonals(cellNodes, vertices);

  const namesEdges = new Set(
    mesh.groups.flatMap(({ name, dimension: own }): string[] => (own > 0 ? [name] : [])),
  );
  let rim: number[][] | undefined;
  const groups = mesh.groups.map((group): MeshGroup => {
    if (dimension === 2 && !namesEdges.has(group.name))
      return alongRim(group, (rim ??= rimNodes(cellNodes, vertexCount, edges)));
    const nodes = listNodes(group.elements, group.dimension, (a, b): number => {
      const edge = edges.find(a, b, 0);
      if (edge >= 0) return vertexCount + edge;
      throw new MwxError(
        'invalid-mesh',
        `The group ${quote(group.name)} has an edge that no cell has, so it cannot be refined. Embed it in the mesh, or remove it.`,
      );
    });
    if (group.centre && dimension === 2 && group.dimension === 1)
      bendEdges(nodes, group.centre, vertices);
    return { ...group, elements: listChildren(nodes, group.dimension) };
  });
  const regions = mesh.regions.map(({ name, cells: parents }): MeshRegion => {
    const brood = 1 << dimension;
    const cells = new Int32Array(parents.length * brood);
    for (let i = 0; i < cells.length; i++) cells[i] = parents[i >> dimension] * brood + (i % brood);
    return { name, cells };
  });
  const cells = listChildren(cellNodes, dimension);
  return meshOf({ dimension, vertices, cells, groups, regions, warnings: mesh.warnings });
}

/** The two ends and the midpoint of each boundary edge of triangles. */
function rimNodes(
  cellNodes: Int32Array,
  vertexCount: number,
  { count, tuples }: TupleTable,
): number[][] {
  const isOnRim = new Uint8Array(count);
  for (let i = 0; i < cellNodes.length; i++)
    if (i % 6 >= 3) isOnRim[cellNodes[i] - vertexCount] ^= 1;
  return marked(isOnRim).map((edge): number[] => [
    tuples[3 * edge],
    tuples[3 * edge + 1],
    vertexCount + edge,
  ]);
}

/** A set of points stands for the boundary edges between them too, so it gains their midpoints. */
function alongRim(group: MeshGroup, rim: readonly number[][]): MeshGroup {
  const members = new Set(group.elements);
  const added = rim.flatMap(([a, b, middle]): number[] =>
    members.has(a) && members.has(b) ? [middle] : [],
  );
  return { ...group, elements: Int32Array.from([...group.elements, ...added]) };
}

/** Moves each edge's midpoint to the same distance from the centre as its ends. */
function bendEdges(nodes: Int32Array, [x, y]: readonly number[], vertices: Float64Array): void {
  const radius = (v: number): number => Math.hypot(vertices[2 * v] - x, vertices[2 * v + 1] - y);
  for (let first = 0; first < nodes.length; first += 3) {
    const middle = nodes[first + 2];
    const factor = (radius(nodes[first]) + radius(nodes[first + 1])) / (2 * radius(middle));
    vertices[2 * middle] = x + factor * (vertices[2 * middle] - x);
    vertices[2 * middle + 1] = y + factor * (vertices[2 * middle + 1] - y);
  }
}

function nodeCount(dimension: number): number {
  return ((dimension + 1) * (dimension + 2)) / 2;
}

/** The corners and edge midpoints of each simplex. `midpoint` gets the lower vertex first. */
function listNodes(
  simplices: Int32Array,
  dimension: number,
  midpoint: (a: number, b: number) => number,
): Int32Array {
  const corners = dimension + 1;
  const pairs = localFaces(corners, 2).flat();
  const nodes = new Int32Array((simplices.length / corners) * nodeCount(dimension));
  for (let first = 0, at = 0; first < simplices.length; first += corners) {
    for (let i = 0; i < corners; i++) nodes[at++] = simplices[first + i];
    for (let i = 0; i < pairs.length; i += 2) {
      const a = simplices[first + pairs[i]];
      const b = simplices[first + pairs[i + 1]];
      nodes[at++] = midpoint(Math.min(a, b), Math.max(a, b));
    }
  }
  return nodes;
}

function listChildren(nodes: Int32Array, dimension: number): Int32Array {
  const pattern = CHILDREN[dimension];
  const width = nodeCount(dimension);
  const children = new Int32Array((nodes.length / width) * pattern.length);
  for (let first = 0, at = 0; first < nodes.length; first += width) {
    for (let i = 0; i < pattern.length; i++) children[at++] = nodes[first + pattern[i]];
  }
  return children;
}

/** The shortest diagonal keeps the children's shapes best. A tie keeps Bey's, so a cube stays regular. */
function chooseShortestDiagonals(nodes: Int32Array, vertices: Float64Array): void {
  const own = new Int32Array(10);
  for (let first = 0; first < nodes.length; first += 10) {
    for (let i = 0; i < 10; i++) own[i] = nodes[first + i];
    let shortest = Infinity;
    for (const choice of DIAGONAL_CHOICES) {
      const length = squaredDistance(vertices, 3, own[choice[5]], own[choice[8]]);
      if (length >= shortest * (1 - 1e-6)) continue;
      shortest = length;
      for (let i = 0; i < 10; i++) nodes[first + i] = own[choice[i]];
    }
  }
}

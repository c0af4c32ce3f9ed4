import { CellGeometry, type Simplices } from './simplex.js';

const CELLS_PER_LEAF = 8;
/** How far outside a cell a point may lie, as a share of the cell's height. */
const BARYCENTRIC_SLACK = 1e-9;

/**
 * Finds the cells at a point. In a topology, consecutive cells lie close together, so a binary tree of bounding
 * boxes over ranges of cells needs no sorting, and suits graded meshes as well as even ones.
 */
export class CellLocator {
  private readonly cellCount: number;
  private readonly leafCount: number;
  /** For node i, whose children are 2i and 2i + 1: the least and the greatest value on each axis. */
  private readonly bounds: Float64Array;
  private readonly geometry: CellGeometry;

  constructor(private readonly mesh: Simplices) {
    const { dimension: d, vertices, cells } = mesh;
    this.geometry = new CellGeometry(mesh);
    this.cellCount = cells.length / (d + 1);
    this.leafCount = 2 ** Math.ceil(Math.log2(Math.ceil(this.cellCount / CELLS_PER_LEAF)));
    this.bounds = new Float64Array(2 * this.leafCount * 2 * d);
    const { bounds, leafCount } = this;
    for (let node = 2 * leafCount - 1; node >= 1; node--) {
      for (let k = 0; k < d; k++) {
        let least = Infinity;
        let most = -Infinity;
        if (node >= leafCount) {
          const first = (node - leafCount) * CELLS_PER_LEAF * (d + 1);
          for (let i = first; i < Math.min(cells.length, first + CELLS_PER_LEAF * (d + 1)); i++) {
            least = Math.min(least, vertices[cells[i] * d + k]);
            most = Math.max(most, vertices[cells[i] * d + k]);
          }
        } else {
          const left = 2 * (2 * node * d + k);
          least = Math.min(bounds[left], bounds[left + 2 * d]);
          most = Math.max(bounds[left + 1], bounds[left + 2 * d + 1]);
        }
        bounds[2 * (node * d + k)] = least;
        bounds[2 * (node * d + k) + 1] = most;
      }
    }
  }

  /** All cells that hold the point, up to rounding: several on a facet, none outside the mesh. */
  cellsAt(point: ArrayLike<number>): number[] {
    const { bounds, cellCount, leafCount, geometry } = this;
    const d = this.mesh.dimension;
    const rounding = 4 * Number.EPSILON * Math.max(...Array.from(point, Math.abs));
    const found: number[] = [];
    const visit = (node: number): void => {
      for (let k = 0; k < d; k++) {
        const least = bounds[2 * (node * d + k)];
        const most = bounds[2 * (node * d + k) + 1];
        const margin = rounding + d * BARYCENTRIC_SLACK * (most - least);
        // A box without cells has an infinitely negative margin.
        if (point[k] < least - margin || point[k] > most + margin) return;
      }
      if (node < leafCount) {
        visit(2 * node);
        visit(2 * node + 1);
        return;
      }
      const first = (node - leafCount) * CELLS_PER_LEAF;
      for (let cell = first; cell < Math.min(cellCount, first + CELLS_PER_LEAF); cell++) {
        const isInside = geometry
          .moveTo(cell)
          .barycentric(point)
          .every(
            (lambda, i): boolean =>
              lambda >= -BARYCENTRIC_SLACK - rounding * Math.sqrt(geometry.gradientProduct(i, i)),
          );
        if (isInside) found.push(cell);
      }
    };
    visit(1);
    return found;
  }
}

import type { Workspace } from '../../backend/workspace.js';
import type { Form } from '../../fem/form.js';
import { cellDeterminant } from '../../mesh/simplex.js';
import { facetSign, type Topology } from '../../mesh/topology.js';
import { buildFromEntries, type Csr } from '../../sparse/csr.js';
import type { EdgeGeometry } from '../edge-geometry.js';

/**
 * Nonconforming P1 vector fields, by their values at the edges' midpoints. The unknowns are the x
 * components on the interior edges, then the y components. Under Nitsche clamping the tangential
 * components on the boundary follow; the normal ones there are always zero.
 */
export class VelocitySpace {
  readonly interiorCount: number;
  readonly count: number;
  /** The interior edges come first. */
  private readonly indexOfEdge: Int32Array;

  constructor(
    private readonly topology: Topology,
    private readonly edges: EdgeGeometry,
    private readonly slips: boolean,
  ) {
    const { count } = topology.edges;
    this.interiorCount = count - topology.boundary.length;
    this.count = this.interiorCount + (slips ? count : this.interiorCount);
    this.indexOfEdge = new Int32Array(count);
    for (let edge = 0, inside = 0, outside = count; edge < count; edge++)
      this.indexOfEdge[edge] = edges.cells[2 * edge + 1] < 0 ? --outside : inside++;
  }

  /**
   * bending (∇φ, ∇ψ) + membrane (φ, ψ) for one component, on the interior edges. With eₖ the edges of a cell,
   * running round it, the gradients of their functions have the products eₖ · eₗ / |K|².
   */
  scalarMatrix(workspace: Workspace, { bending, membrane }: Form): Csr {
    const { topology, indexOfEdge, interiorCount } = this;
    const { cells, vectors, masses } = this.edges;
    const { ofCell } = topology.edges;
    const interior = new Int32Array(indexOfEdge.length);
    indexOfEdge.forEach((index, edge): void => void (interior[index] = edge));
    return buildFromEntries(workspace, interiorCount, interiorCount, (row, emit): void => {
      const edge = interior[row];
      let diagonal = membrane * masses[edge];
      for (let side = 0; side < 2; side++) {
        const cell = cells[2 * edge + side];
        const stiffness = (2 * bending) / Math.abs(cellDeterminant(topology, cell));
        for (let k = 0; k < 3; k++) {
          const other = ofCell[3 * cell + k];
          // A cell's middle edge runs against the other two.
          const sign = (k === 1) === (ofCell[3 * cell + 1] === edge) ? 1 : -1;
          const entry =
            sign *
            stiffness *
            (vectors[2 * edge] * vectors[2 * other] +
              vectors[2 * edge + 1] * vectors[2 * other + 1]);
          if (other === edge) diagonal += entry;
          else if (entry !== 0 && indexOfEdge[other] < interiorCount)
            emit(indexOfEdge[other], entry);
        }
      }
      emit(row, diagonal);
    });
  }

  /** Visits an edge's unknowns, each with the unit vector that it multiplies. */
  forEachUnknown(edge: number, visit: (unknown: number, x: number, y: number) => void): void {
    const index = this.indexOfEdge[edge];
    const { vectors, lengths } = this.edges;
    if (index < this.interiorCount) {
      visit(index, 1, 0);
      visit(this.interiorCount + index, 0, 1);
    } else if (this.slips) {
      visit(
        this.interiorCount + index,
        vectors[2 * edge] / lengths[edge],
        vectors[2 * edge + 1] / lengths[edge],
      );
    }
  }

  /**
   * (curl_h v, ψ), with a row for each ψ. With curl v = (∂_y v, −∂_x v), its value at the midpoint of an
   * edge (a, b) is (n (v_b − v_a) − t v_e) / |e|.
   */
  curlMatrix(workspace: Workspace): Csr {
    const { vectors, lengths, masses } = this.edges;
    const { edges, vertexCount } = this.topology;
    const edgeOfUnknown = new Int32Array(this.count);
    for (let edge = 0; edge < edges.count; edge++) {
      this.forEachUnknown(edge, (unknown): void => {
        edgeOfUnknown[unknown] = edge;
      });
    }
    return buildFromEntries(workspace, this.count, vertexCount + edges.count, (row, emit): void => {
      const edge = edgeOfUnknown[row];
      this.forEachUnknown(edge, (unknown, x, y): void => {
        if (unknown !== row) return;
        const scale = masses[edge] / (lengths[edge] * lengths[edge]);
        const along = scale * (x * vectors[2 * edge] + y * vectors[2 * edge + 1]);
        const across = scale * (x * vectors[2 * edge + 1] - y * vectors[2 * edge]);
        if (along !== 0) emit(vertexCount + edge, -along);
        for (let end = 0; end < 2 && across !== 0; end++)
          emit(edges.vertices[2 * edge + end], end === 0 ? -across : across);
      });
    });
  }

  /** `scale` ∫_K div ψ, with a row for each cell K. */
  divergenceMatrix(workspace: Workspace, scale: number): Csr {
    const { topology, indexOfEdge, interiorCount } = this;
    const { vectors } = this.edges;
    return buildFromEntries(workspace, topology.cellCount, this.count, (cell, emit): void => {
      const orientation = Math.sign(cellDeterminant(topology, cell));
      for (let opposite = 0; opposite < 3; opposite++) {
        const edge = topology.edges.ofCell[3 * cell + 2 - opposite];
        const index = indexOfEdge[edge];
        if (index >= interiorCount) continue;
        const outward = scale * facetSign(orientation, opposite);
        if (vectors[2 * edge + 1] !== 0) emit(index, outward * vectors[2 * edge + 1]);
        if (vectors[2 * edge] !== 0) emit(interiorCount + index, -outward * vectors[2 * edge]);
      }
    });
  }
}

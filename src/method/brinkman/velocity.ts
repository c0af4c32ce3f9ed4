import type { Workspace } from '../../backend/workspace.js';
import type { Space } from '../../fem/space.js';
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
  private readonly topology: Topology;
  private readonly indexOfEdge: Int32Array;

  constructor(
    scalar: Space,
    private readonly edges: EdgeGeometry,
    private readonly slips: boolean,
  ) {
    this.topology = scalar.mesh.topology;
    this.indexOfEdge = scalar.families[0].dofOfFace;
    this.interiorCount = scalar.freeCount;
    this.count = scalar.freeCount + (slips ? scalar.count : scalar.freeCount);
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
   * edge (a, b) is n (v_b − v_a) / |e| − t v_e.
   */
  curlMatrix(workspace: Workspace, morley: Space): Csr {
    const { vectors, lengths, masses } = this.edges;
    const { edges } = this.topology;
    const [vertexDofs, edgeDofs] = morley.families.map(({ dofOfFace }): Int32Array => dofOfFace);
    const edgeOfUnknown = new Int32Array(this.count);
    for (let edge = 0; edge < edges.count; edge++) {
      this.forEachUnknown(edge, (unknown): void => {
        edgeOfUnknown[unknown] = edge;
      });
    }
    return buildFromEntries(workspace, this.count, morley.freeCount, (row, emit): void => {
      const edge = edgeOfUnknown[row];
      this.forEachUnknown(edge, (unknown, x, y): void => {
        if (unknown !== row) return;
        const scale = masses[edge] / lengths[edge];
        const along = scale * (x * vectors[2 * edge] + y * vectors[2 * edge + 1]);
        const across =
          (scale * (x * vectors[2 * edge + 1] - y * vectors[2 * edge])) / lengths[edge];
        if (along !== 0) emit(edgeDofs[edge], -along);
        for (let end = 0; end < 2 && across !== 0; end++) {
          const dof = vertexDofs[edges.vertices[2 * edge + end]];
          if (dof < morley.freeCount) emit(dof, end === 0 ? -across : across);
        }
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

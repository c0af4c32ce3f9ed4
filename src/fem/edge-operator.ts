import type { Workspace } from '../backend/workspace.js';
import { CellOperator } from './cell-operator.js';
import type { CellForm } from './form.js';
import type { ResidentFaces } from './resident-mesh.js';
import type { Space } from './space.js';

/** A form on the vertex values alone. It is a graph Laplacian, which is several times faster edge by edge. */
export class EdgeOperator extends CellOperator {
  readonly weights: Float64Array;
  private readonly edges: ResidentFaces;

  constructor(workspace: Workspace, space: Space, form: CellForm) {
    super(workspace, space, form);
    const { mesh, element } = space;
    this.edges = mesh.residentFaces(mesh.topology.edges);
    this.weights = workspace.float64(mesh.topology.edges.count);
    workspace.kernels.addEdgeWeights(
      mesh.scatter,
      ...mesh.arrays,
      element,
      mesh.facesOfCells[1],
      ...this.formArrays,
      this.weights,
      this.scratch,
    );
  }

  override add(x: Float64Array, y: Float64Array): void {
    this.workspace.kernels.applyEdges(this.edges.scatter, this.edges.vertices, this.weights, x, y);
  }

  protected override addBound(diagonal: Float64Array): void {
    this.workspace.kernels.boundEdges(
      this.edges.scatter,
      this.edges.vertices,
      this.weights,
      diagonal,
    );
  }
}

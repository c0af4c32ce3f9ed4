import type { MwxFunction } from '../../fem/mwx-function.js';
import { recoverAtVertices, type RecoveredField } from '../../fem/recovery.js';
import type { Held } from '../../fem/resident-mesh.js';
import { momentsOf, stressesOf, type Tensor } from '../model/mechanics.js';
import type { Material } from '../model/problem.js';

export function recoverMoments(u: MwxFunction, material: Material, held: Held): RecoveredField {
  const { topology } = u;
  const cellMoments = new Float64Array(3 * topology.cellCount);
  for (let cell = 0; cell < topology.cellCount; cell++) {
    const { xx, yy, xy } = momentsOf(material, u.onCell(cell).jet);
    cellMoments[3 * cell] = xx;
    cellMoments[3 * cell + 1] = yy;
    cellMoments[3 * cell + 2] = xy;
  }
  return recoverAtVertices(topology, cellMoments, held.edges);
}

/** Moments may jump across a support inside the plate. On it, the more stressed side counts. */
export class MomentField {
  /** For each vertex of the topology. */
  private readonly worstNode: Int32Array;

  constructor(
    private readonly u: MwxFunction,
    private readonly material: Material,
    private readonly field: RecoveredField,
  ) {
    const { topology } = u;
    const { vertexOfNode } = field;
    this.worstNode = vertexOfNode.slice(0, topology.vertexCount);
    for (let node = topology.vertexCount; node < vertexOfNode.length; node++) {
      const vertex = vertexOfNode[node];
      if (this.isWorse(this.atNode(node), this.atVertex(vertex))) this.worstNode[vertex] = node;
    }
  }

  atVertex(vertex: number): Tensor {
    return this.atNode(this.worstNode[vertex]);
  }

  /** The point must lie in the mesh. */
  at(point: ArrayLike<number>): Tensor {
    const sides = this.u.cellsAt(point).map((cell): Tensor => {
      const lambda = this.u.onCell(cell).geometry.barycentric(point);
      const part = (key: keyof Tensor): number =>
        lambda.reduce(
          (sum, weight, i): number =>
            sum + weight * this.atNode(this.field.nodeOfCorner[3 * cell + i])[key],
          0,
        );
      return { xx: part('xx'), yy: part('yy'), xy: part('xy') };
    });
    return sides.reduce((worst, side): Tensor => (this.isWorse(side, worst) ? side : worst));
  }

  private atNode(node: number): Tensor {
    const { values } = this.field;
    return { xx: values[3 * node], yy: values[3 * node + 1], xy: values[3 * node + 2] };
  }

  private isWorse(first: Tensor, second: Tensor): boolean {
    return stressesOf(this.material, first).vonMises > stressesOf(this.material, second).vonMises;
  }
}

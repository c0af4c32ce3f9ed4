import type { Workspace } from '../backend/workspace.js';
import { assembleMatrix } from '../fem/assembly.js';
import type { ResidentMesh } from '../fem/resident-mesh.js';
import { mwxSpace, type Space } from '../fem/space.js';
import type { Csr } from '../sparse/csr.js';
import { addNitscheTerms, penaltyBounds } from './nitsche.js';

export type Clamping = 'strong' | 'nitsche';

export interface MethodParameters {
  readonly epsilon: number;
  readonly clamping: Clamping;
  readonly penalty: number | undefined;
}

export interface MwxSystem {
  readonly space: Space;
  /** ε² a_h + b_h, times shrink². */
  readonly matrix: Csr;
  /** min(1, the mesh's size / ε), which keeps the entries in range for any ε. */
  readonly shrink: number;
  /** Set if the user's penalty may leave the matrix indefinite: any σ above this value cannot. */
  readonly sufficientPenalty: number | undefined;
}

export function assembleSystem(
  workspace: Workspace,
  mesh: ResidentMesh,
  { epsilon, clamping, penalty }: MethodParameters,
): MwxSystem {
  const { topology } = mesh;
  const space = mwxSpace(workspace, mesh, clamping === 'strong');
  const shrink = epsilon > topology.box.size ? topology.box.size / epsilon : 1;
  const bending = Math.min(epsilon, topology.box.size) ** 2;
  const matrix = assembleMatrix(workspace, space, { bending, membrane: shrink * shrink });

  let sufficientPenalty: number | undefined;
  if (clamping === 'nitsche' && bending > 0) {
    const { defaults, sufficient } = penaltyBounds(topology);
    addNitscheTerms(
      matrix,
      space,
      bending,
      penalty === undefined ? defaults : defaults.fill(penalty),
    );
    if (penalty !== undefined && penalty <= sufficient) sufficientPenalty = sufficient;
  }
  return { space, matrix, shrink, sufficientPenalty };
}

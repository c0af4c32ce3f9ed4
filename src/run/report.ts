import type { BackendName } from '../backend/backend.js';
import type { Dimension } from '../mesh/mesh.js';
import type { SolverName } from '../method/route.js';
import type { Stage } from './timeline.js';

export interface Report {
  readonly mesh: {
    readonly dimension: Dimension;
    readonly vertices: number;
    readonly cells: number;
  };
  /** The fixed unknowns count too. */
  readonly dofs: number;
  readonly solver: SolverName;
  readonly backend: BackendName;
  readonly threads: number;
  /** The sum over the stages. */
  readonly seconds: number;
  readonly stages: readonly Stage[];
  readonly warnings: readonly string[];
}

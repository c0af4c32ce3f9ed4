import type { Workspace } from '../backend/workspace.js';
import type { Loads } from '../fem/load.js';
import type { Space } from '../fem/space.js';
import type { Mesh } from '../mesh/mesh.js';
import type { DefiniteSolver } from '../sparse/definite-solver.js';
import type { IterationControl } from '../sparse/iteration.js';
import type { DecoupledFields } from './decoupled-fields.js';

export type SolverName = 'spline' | 'amg' | 'auxiliary' | 'decoupled' | 'direct';
export type Clamping = 'strong' | 'nitsche';

export interface MethodParameters {
  /** As its user numbered it. */
  readonly mesh: Mesh;
  readonly epsilon: number;
  readonly degree: 1 | 2;
  readonly clamping: Clamping;
  readonly penalty: number | undefined;
}

export interface SolverChoice {
  readonly name: Exclude<SolverName, 'decoupled'>;
  /** Whether `direct` takes over if the iteration stalls. */
  readonly mayFactor: boolean;
}

/** Times the stages of a solve, and lets it be watched and stopped. */
export interface StageRunner {
  stage<T>(name: string, action: () => T | Promise<T>): Promise<T>;
  /** For a linear solve that counts as the current stage's. */
  iterationControl(): IterationControl;
  /** To be awaited between steps of long work. */
  readonly checkpoint: () => Promise<void>;
}

export interface Outcome {
  /** The unknowns of u_h, in the workspace of the call. */
  readonly x: Float64Array;
  readonly solver: SolverName;
  readonly warnings: readonly string[];
  readonly fields?: DecoupledFields;
}

/** One way from a load to u_h, with all that does not depend on the load set up. */
export interface Route {
  readonly space: Space;
  /** The vectors live in `workspace`. */
  solve(workspace: Workspace, loads: Loads): Promise<Outcome>;
}

export function stallWarnings(
  stage: string,
  name: SolverName,
  { stall }: DefiniteSolver,
): string[] {
  return stall
    ? [`The solver "${name}" stalled in the ${stage} stage, so "direct" took over. ${stall}`]
    : [];
}

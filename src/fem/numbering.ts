import { independentWork } from '../backend/work.js';
import type { Workspace } from '../backend/workspace.js';
import type { Space } from './space.js';

/**
 * The rows of a space's matrices, which cover its free unknowns only. Those keep their order, and the held
 * ones follow.
 */
export class FreeNumbering {
  readonly freeCount: number;
  readonly dofOfUnknown: Int32Array;
  /** For the free ones. */
  readonly unknownOfDof: Int32Array;
  /** The free unknowns of the first family. */
  readonly leadingCount: number;

  constructor(
    private readonly workspace: Workspace,
    readonly space: Pick<Space, 'count' | 'held' | 'families'>,
  ) {
    const { count, held, families } = space;
    this.freeCount = count - held.length;
    const dofOfUnknown = (this.dofOfUnknown = workspace.int32(count));
    const unknownOfDof = (this.unknownOfDof = workspace.int32(this.freeCount));
    for (let unknown = 0, passed = 0; unknown < count; unknown++) {
      if (passed < held.length && held[passed] === unknown)
        dofOfUnknown[unknown] = this.freeCount + passed++;
      else unknownOfDof[(dofOfUnknown[unknown] = unknown - passed)] = unknown;
    }
    this.leadingCount =
      families[0].count - held.filter((unknown): boolean => unknown < families[0].count).length;
  }

  /** Copies the free entries of a space's vector. */
  restrict(whole: Float64Array, free: Float64Array): Float64Array {
    this.workspace.kernels.gather(independentWork(this.freeCount), this.unknownOfDof, whole, free);
    return free;
  }

  /** The other way. `free` must have room for the held unknowns too, and holds their values there. */
  extend(free: Float64Array, whole: Float64Array): Float64Array {
    this.workspace.kernels.gather(
      independentWork(this.space.count),
      this.dofOfUnknown,
      free,
      whole,
    );
    return whole;
  }
}

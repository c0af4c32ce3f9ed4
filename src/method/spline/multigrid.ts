import { independentWork } from '../../backend/work.js';
import type { Workspace } from '../../backend/workspace.js';
import { freeDofVertices, type Space } from '../../fem/space.js';
import { bucketByKey, type Buckets } from '../../mesh/buckets.js';
import { TupleTable } from '../../mesh/tuple-table.js';
import { buildRows, writeEntries, type Csr } from '../../sparse/csr.js';
import {
  COARSEST_SIZE,
  Multigrid,
  type Coarsening,
  type FineLevel,
} from '../../sparse/multigrid.js';
import { firstNeighbourJoins, withEnteringRows } from './carrying.js';
import { SplineGrid, subdivisionWeight } from './grid.js';
import { scheduleJoins, type JoinSchedule } from './schedule.js';

/** Coarse levels are small, and a second sweep on them saves up to a fifth of the iterations. */
const SWEEPS = { finest: 1, coarse: 2 };

/**
 * Multigrid for the Morley-Wang-Xu matrix whose coarse spaces are quadratic B-splines on background
 * grids. They are C¹, so they suit the bending term and the membrane term alike.
 */
export function splineMultigrid(workspace: Workspace, space: Space, matrix: Csr): Multigrid {
  return workspace.temporary((temporary): Multigrid => {
    const coarsener = new SplineCoarsener(
      workspace,
      space,
      matrix,
      freeDofVertices(temporary, space, space.mesh.topology.dimension),
    );
    return new Multigrid(
      workspace,
      matrix,
      (level): Coarsening | undefined => coarsener.coarsen(level),
      SWEEPS,
    );
  });
}

/** A coarse level's unknowns are its splines, and then the unknowns that it carries. */
class SplineCoarsener {
  private readonly schedule: JoinSchedule;
  /** For each unknown, the level below which it is first stored or joins. */
  private readonly entersAfter: Uint8Array;
  private readonly entering: Buckets;
  private positions: Int32Array | undefined;
  private splines = new TupleTable();
  private carried: ArrayLike<number> = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly space: Space,
    private readonly finest: Csr,
    private readonly dofVertices: Int32Array,
  ) {
    this.schedule = scheduleJoins(space.mesh.topology, dofVertices);
    const { joinsAfter, lastJoin } = this.schedule;
    this.entersAfter = lastJoin > 0 ? firstNeighbourJoins(finest, joinsAfter) : joinsAfter;
    this.entering = bucketByKey(lastJoin > 0 ? this.entersAfter : [], lastJoin + 1);
  }

  coarsen({ matrix, depth, temporary }: FineLevel): Coarsening | undefined {
    const { workspace, finest, schedule, splines } = this;
    if (matrix.rowCount <= COARSEST_SIZE && (depth === 0 || depth > schedule.lastJoin))
      return undefined;

    const unknowns = this.unknownsAt(depth, temporary);
    const carriedCount = matrix.rowCount - splines.count;
    let entering: Coarsening['entering'];
    if (unknowns.length > carriedCount) {
      this.positions ??= new Int32Array(finest.rowCount).fill(-1);
      entering = {
        unknowns: workspace.int32From(unknowns.subarray(carriedCount)),
        matrix: withEnteringRows(
          temporary,
          matrix,
          finest,
          splines.count,
          unknowns,
          this.positions,
        ),
      };
    }
    const prolongation = this.descend(depth, unknowns, temporary);
    return { prolongation, entering, smoothedCount: this.splines.count };
  }

  /** The unknowns of the finest level that take part in the step below this one. */
  private unknownsAt(depth: number, temporary: Workspace): Int32Array {
    if (depth === 0) {
      const all = temporary.int32(this.finest.rowCount);
      for (let i = 0; i < all.length; i++) all[i] = i;
      return all;
    }
    const { start, members } = this.entering;
    const entering =
      depth <= this.schedule.lastJoin ? members.subarray(start[depth], start[depth + 1]) : [];
    const unknowns = temporary.int32(this.carried.length + entering.length);
    unknowns.set(this.carried);
    unknowns.set(entering, this.carried.length);
    return unknowns;
  }

  /** Moves on to the next grid, and returns the prolongation from it. */
  private descend(depth: number, unknowns: Int32Array, temporary: Workspace): Csr {
    const { workspace, dofVertices, entersAfter, splines: fineSplines } = this;
    const { joinsAfter, lastJoin, spacing } = this.schedule;
    const {
      topology,
      arrays: [d, vertices],
    } = this.space.mesh;
    const grid = new SplineGrid(topology, spacing * 2 ** depth);
    const parents = grid.addParentsOf(fineSplines);
    const targets = temporary.int32(unknowns.length);
    const carriedRows: number[] = [];
    for (let i = 0; i < unknowns.length && depth < lastJoin; i++) {
      if (joinsAfter[unknowns[i]] === depth) continue;
      targets[i] = -1;
      if (entersAfter[unknowns[i]] <= depth) carriedRows.push(i);
    }
    grid.cover(dofVertices, unknowns, targets);
    this.splines = grid.splines;
    this.carried = carriedRows.map((row): number => unknowns[row]);

    const origin = temporary.float64From(topology.box.lower);
    const gridCells = temporary.int32From(grid.cells.tuples);
    const cellSplines = temporary.int32From(grid.cellSplines);
    const scratch = temporary.threadScratch();
    const listParents = (spline: number, emit: (column: number, value: number) => void): void => {
      for (let p = 0; p < 1 << d; p++)
        emit(parents[(spline << d) + p], subdivisionWeight(fineSplines, spline, p, d));
    };
    const rowCount = fineSplines.count + unknowns.length;
    return buildRows(
      workspace,
      rowCount,
      grid.splines.count + carriedRows.length,
      (fill, allStarts, columns, values): void => {
        writeEntries(fineSplines.count, listParents, fill, allStarts, columns, values);
        const rowStart = allStarts.subarray(fineSplines.count);
        workspace.kernels.sampleSplines(
          independentWork(unknowns.length, 4 * 3 ** d),
          d,
          vertices,
          dofVertices,
          unknowns,
          targets,
          origin,
          grid.spacing,
          gridCells,
          cellSplines,
          scratch,
          fill,
          rowStart,
          columns,
          values,
        );
        carriedRows.forEach((row, i): void => {
          if (fill) {
            columns[rowStart[row]] = grid.splines.count + i;
            values[rowStart[row]] = 1;
          } else rowStart[row + 1] = 1;
        });
      },
    );
  }
}

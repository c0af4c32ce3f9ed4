import { expect, it } from 'vitest';
import { independentWork } from '../../src/backend/work.js';
import { arraysOf, buildRows } from '../../src/sparse/csr.js';
import { describeOnEachBackend } from '../support/backend.js';
import {
  addEntry,
  emptyRows,
  expectSameMatrix,
  randomDefinite,
  toCsr,
  toRows,
} from '../support/matrices.js';
import { range, sum } from '../support/numbers.js';

const [SIZE, BLOCK] = [3000, 2500];
const full = randomDefinite(SIZE, 11);
const block = full.slice(0, BLOCK).map((row) => new Map([...row].filter(([j]) => j < BLOCK)));
const work = independentWork(BLOCK, 100);

const strong = block.map((row, i) => {
  const negative = [...row].filter(([j, value]) => j !== i && value < 0);
  const pulls = negative.map(([, value]) => -value);
  return new Map(
    sum(pulls) > 0.1 * row.get(i)
      ? negative.filter(([, value]) => -value >= 0.25 * Math.max(...pulls))
      : [],
  );
});

/** wᵢⱼ = −(aᵢⱼ + Σ aᵢₖ āₖⱼ / Σₘ āₖₘ) / (aᵢᵢ + the couplings that reach no coarse point), ā = min(a, 0). */
function naiveInterpolation(coarseIndex: number[]) {
  const rows = emptyRows(BLOCK);
  for (const i of range(BLOCK)) {
    if (coarseIndex[i] >= 0) {
      rows[i].set(coarseIndex[i], 1);
      continue;
    }
    const points = [...strong[i].keys()].filter((j) => coarseIndex[j] >= 0);
    let diagonal = 0;
    for (const [k, value] of block[i]) {
      const shares = points.map((j) =>
        coarseIndex[k] >= 0 ? -Number(j === k) : Math.min(0, block[k].get(j) ?? 0),
      );
      if (!strong[i].has(k) || sum(shares) === 0) diagonal += value;
      else
        points.forEach((j, m) =>
          addEntry(rows, i, coarseIndex[j], (-value * shares[m]) / sum(shares)),
        );
    }
    const divisor = Math.max(diagonal, sum([...rows[i].values()]));
    rows[i].forEach((value, j) => rows[i].set(j, value / divisor));
  }
  return rows;
}

describeOnEachBackend('coarsening kernels', (workspace) => {
  it('strongCouplings', () => {
    const a = arraysOf(toCsr(workspace(), full));
    const result = buildRows(workspace(), BLOCK, BLOCK, (...target) =>
      workspace().kernels.strongCouplings(work, ...a, BLOCK, 0.25, ...target),
    );
    expect(toRows(result)).toEqual(strong);
  });

  it('classicalInterpolation', () => {
    const coarseIndex = range(BLOCK).map((i) => (i % 3 === 0 ? i / 3 : -1));
    const [a, s] = [full, strong].map((rows) => arraysOf(toCsr(workspace(), rows)));
    const indices = workspace().int32From(coarseIndex);
    const result = buildRows(workspace(), BLOCK, BLOCK, (...target) =>
      workspace().kernels.classicalInterpolation(work, ...a, BLOCK, ...s, indices, ...target),
    );
    expectSameMatrix(toRows(result), naiveInterpolation(coarseIndex));
  });
});

// The kernels of the iterations, which memory bandwidth limits, each with a plain JavaScript twin.

import type { Kernels } from '../../backend/kernels.js';
import { independentWork, reversed } from '../../backend/work.js';
import type { Workspace } from '../../backend/workspace.js';
import { residentMatrix, type SparseMatrix } from '../../toolkit/matrix.js';
import { checkedInverseDiagonal } from '../../sparse/cg.js';
import { arraysOf } from '../../sparse/csr.js';
import { MatrixOperator } from '../../sparse/operator.js';

export interface StreamingCase {
  readonly kernel: keyof Kernels | 'triad';
  /** Each array counts once for being read, and once for being written. */
  readonly bytes: number;
  run(): unknown;
  javascript(): unknown;
}

/** Three arrays of this length are far larger than a processor's caches. */
const TRIAD_LENGTH = 2 ** 24;

/** Values of size 1, since an untouched page is read from cache and a subnormal number is slow. */
function filled(workspace: Workspace, length: number): Float64Array {
  const vector = workspace.float64(length);
  for (let i = 0; i < length; i++) vector[i] = 1 + (i % 7);
  return vector;
}

function plainTriad(x: Float64Array, y: Float64Array, z: Float64Array): void {
  for (let i = 0; i < x.length; i++) z[i] = x[i] + 0.5 * y[i];
}

function combineCase(
  workspace: Workspace,
  kernel: 'triad' | 'combine',
  x: Float64Array,
  y: Float64Array,
  z: Float64Array,
): StreamingCase {
  const work = independentWork(x.length);
  return {
    kernel,
    bytes: 24 * x.length,
    run: (): void => workspace.kernels.combine(work, 1, x, 0.5, y, z),
    javascript: (): void => plainTriad(x, y, z),
  };
}

export function triadCase(workspace: Workspace): StreamingCase {
  const [x, y, z] = [0, 1, 2].map((): Float64Array => filled(workspace, TRIAD_LENGTH));
  return combineCase(workspace, 'triad', x, y, z);
}

export function streamingCases(workspace: Workspace, source: SparseMatrix): StreamingCase[] {
  const { kernels } = workspace;
  const matrix = residentMatrix(workspace, source);
  const { rowCount: n, rowStart, columns, values } = matrix;
  const operator = new MatrixOperator(workspace, matrix);
  const [a, forward, backward] = [arraysOf(matrix), operator.scatter, reversed(operator.scatter)];
  const inverse = checkedInverseDiagonal(workspace, matrix);
  const [p, q, x, r] = [0, 1, 2, 3].map((): Float64Array => filled(workspace, n));
  const indices = workspace.int32From(rowStart.subarray(1).map((_, i): number => n - 1 - i));
  const work = independentWork(n);
  const matrixBytes = 12 * values.length + 4 * n;

  const product = (i: number, v: Float64Array): number => {
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) sum += values[k] * v[columns[k]];
    return sum;
  };
  const addRow = (i: number, factor: number, v: Float64Array): void => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) v[columns[k]] += factor * values[k];
  };
  const entry = (
    kernel: keyof Kernels,
    bytes: number,
    run: () => unknown,
    javascript: () => unknown,
  ): StreamingCase => ({ kernel, bytes, run, javascript });

  // prettier-ignore
  return [
    combineCase(workspace, 'combine', p, q, x),
    entry('dot', 16 * n, (): number => kernels.dot(work, p, q), (): number => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += p[i] * q[i];
      return sum;
    }),
    entry('advance', 48 * n, (): void => kernels.advance(work, 0.5, p, q, x, r), (): void => {
      for (let i = 0; i < n; i++) {
        x[i] += 0.5 * p[i];
        r[i] -= 0.5 * q[i];
      }
    }),
    entry('gather', 20 * n, (): void => kernels.gather(work, indices, p, x), (): void => {
      for (let i = 0; i < n; i++) x[i] = p[indices[i]];
    }),
    entry('scatterAdd', 28 * n, (): void => kernels.scatterAdd(work, indices, p, x), (): void => {
      for (let i = 0; i < n; i++) x[indices[i]] += p[i];
    }),
    entry('startRelaxation', 24 * n, (): void => kernels.startRelaxation(work, p, r, x), (): void => {
      for (let i = 0; i < n; i++) {
        r[i] = p[i];
        x[i] = 0;
      }
    }),
    entry('multiply', matrixBytes + 16 * n, (): void => operator.apply(p, x), (): void => {
      for (let i = 0; i < n; i++) x[i] = product(i, p);
    }),
    entry('multiplyAdd', matrixBytes + 24 * n, (): void => operator.add(p, x), (): void => {
      for (let i = 0; i < n; i++) x[i] += product(i, p);
    }),
    entry('multiplyTransposed', matrixBytes + 24 * n, (): void => operator.addTransposed(p, x), (): void => {
      for (let i = 0; i < n; i++) addRow(i, p[i], x);
    }),
    entry('relaxForward', matrixBytes + 40 * n, (): void => kernels.relaxForward(forward, ...a, inverse, r, x), (): void => {
      for (let i = 0; i < n; i++) {
        const change = r[i] * inverse[i];
        x[i] += change;
        addRow(i, -change, r);
      }
    }),
    entry('relaxBackward', matrixBytes + 32 * n, (): void => kernels.relaxBackward(backward, ...a, inverse, p, x), (): void => {
      for (let i = n - 1; i >= 0; i--) x[i] += (p[i] - product(i, x)) * inverse[i];
    }),
  ];
}

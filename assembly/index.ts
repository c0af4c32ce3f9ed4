// src/backend/kernels.ts documents each kernel. Here each takes `begin` and `end` first, and the
// index of the calling thread last if it needs scratch space.

export { combine, dot, advance, gather, scatterAdd } from './vector';
export {
  multiply,
  multiplyAdd,
  multiplyTransposed,
  markColumns,
  countColumns,
  fillTransposed,
  invertDiagonal,
  selectEntries,
} from './sparse';
export { startRelaxation, relaxForward, relaxBackward } from './smoothing';
export { galerkinRows, collectRows } from './galerkin';
export { strongCouplings, classicalInterpolation } from './coarsening';
export { updatePanels, finishPanels, substituteForward, substituteBackward } from './cholesky';
export { sampleSplines } from './splines';
export { couplingPattern, assembleMatrix, applyGradientForm } from './assembly';
export { quadraturePoints, cellMoments, scatterCellValues } from './load';
export { evaluateProgram } from './expression';

export { heapBase, clearLines } from './memory';

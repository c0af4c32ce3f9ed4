// Assembles here, solves with PETSc on two MPI ranks, and reads the result back.
import { writeFileSync } from 'node:fs';
import { exportSystem, unitSquare } from 'mwx-fem';
import { writePetsc } from 'mwx-fem/sparse';
import { solveWithPetsc } from './petsc.js';

const system = await exportSystem({ mesh: unitSquare(64), epsilon: 1e-5, f: 1 });
writeFileSync('system.petsc', writePetsc(system.matrix, system.rhs));

const { x, iterations } = solveWithPetsc('system.petsc', { ranks: 2 });
const largest = system.vertexValues(x).reduce((a, b) => Math.max(a, b));
console.log(`largest value ${largest.toPrecision(7)}, after ${iterations} iterations`);

// Compares the whole job's time for each unknown across sizes, and on an unstructured unit square.
// Usage: node bench/scaling.js [square.msh], with a mesh from `gmsh -2 bench/square.geo`
import { readFileSync } from 'node:fs';
import { readMesh, solve, unitSquare } from 'mwx-fem';

const ROUNDS = 2;
const meshes = new Map([640, 1024, 2048].map((n) => [`square:${n}`, unitSquare(n)]));
for (const path of process.argv.slice(2)) meshes.set(path, readMesh(readFileSync(path)));

const rows = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, mesh] of meshes) {
    for (const epsilon of [1, 1e-5]) {
      const start = performance.now();
      const { report } = await solve({ mesh, epsilon, exact: 'sin(pi*x)^2 * sin(pi*y)^2' });
      const microseconds = Number(((1000 * (performance.now() - start)) / report.dofs).toFixed(2));
      const row = (rows[name] ??= { unknowns: report.dofs });
      const column = `µs each, ε = ${epsilon}`;
      row[column] = Math.min(row[column] ?? Infinity, microseconds);
    }
  }
}
console.table(rows);

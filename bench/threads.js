// Times each stage of the paper's first example on one thread and on several, in one run.
// Usage: node bench/threads.js [n = 1024] [epsilon = 1] [rounds = 3]
import { availableParallelism } from 'node:os';
import { solve, unitSquare } from 'mwx-fem';

const [n = 1024, epsilon = 1, rounds = 3] = process.argv.slice(2).map(Number);
const problem = { mesh: unitSquare(n), epsilon, exact: 'sin(pi*x)^2 * sin(pi*y)^2' };
const counts = [1, availableParallelism()];

// The rounds alternate and the best counts, since other work on a machine only ever adds time.
const best = {};
for (let round = 0; round < rounds; round++) {
  for (const [column, threads] of counts.entries()) {
    const { stages, seconds } = (await solve(problem, { threads })).report;
    for (const stage of [...stages, { name: 'total', iterations: 0, seconds }]) {
      const row = (best[stage.name] ??= { iterations: stage.iterations, seconds: [] });
      row.seconds[column] = Math.min(row.seconds[column] ?? Infinity, stage.seconds);
    }
  }
}

const rounded = (value) => Number(value.toFixed(2));
const rows = Object.entries(best).map(
  ([
    name,
    {
      iterations,
      seconds: [one, many],
    },
  ]) => [
    name,
    {
      iterations,
      'seconds, 1 thread': rounded(one),
      [`on ${counts[1]}`]: rounded(many),
      'speed-up': rounded(one / many),
    },
  ],
);
console.table(Object.fromEntries(rows));

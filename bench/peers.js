// Times CHOLMOD and BoomerAMG on our own linear system, in the same run as our solve.
// Usage: node bench/peers.js [n = 512] [cholmod | boomeramg]
// Needs Debian's python3-petsc4py, libopenblas0-pthread and openmpi-bin.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportSystem, solve, unitSquare } from 'mwx-fem';
import { writePetsc } from 'mwx-fem/sparse';
import { solveWithPetsc } from '../examples/mpi/petsc.js';

const n = Number(process.argv[2] ?? 512);
const ROUNDS = 2;
/** At ε = 1 and n = 1024, rounding alone moves a direct solve by some 1e-6. */
const AGREEMENT = 1e-5;

const CHOLMOD =
  '-ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type cholmod -mat_cholmod_factor supernodal';
const hypre = (settings) => settings.map((setting) => `-pc_hypre_boomeramg_${setting}`).join(' ');
const HMIS = ['coarsen_type HMIS', 'interp_type ext+i', 'P_max 4'];
const ONE_SWEEP = [
  'relax_type_down l1-Gauss-Seidel',
  'relax_type_up backward-l1-Gauss-Seidel',
  'no_CF',
];
const BOOMERAMG = {
  default: '',
  'one sweep': hypre(ONE_SWEEP),
  'HMIS, one sweep': hypre([...HMIS, ...ONE_SWEEP]),
  'HMIS, aggressive': hypre([...HMIS, ...ONE_SWEEP, 'agg_nl 1']),
};

/** Each peer is tried with several settings, and its best time counts. */
const CONTESTS = {
  cholmod: {
    epsilon: 1,
    peers: [
      {
        name: 'CHOLMOD',
        ranks: 1,
        settings: {
          'its own choice of ordering': CHOLMOD,
          AMD: `${CHOLMOD} -mat_cholmod_nmethods 2`,
        },
      },
    ],
  },
  boomeramg: {
    epsilon: 1e-5,
    peers: [1, 2].map((ranks) => ({ name: `BoomerAMG on ${ranks}`, ranks, settings: BOOMERAMG })),
  },
};

// A pinned core type would keep OpenBLAS from its fastest kernels.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_')),
);
const example = (epsilon) => ({ mesh: unitSquare(n), epsilon, exact: 'sin(pi*x)^2 * sin(pi*y)^2' });

async function timeOurs(epsilon, threads) {
  const best = { linear: Infinity, whole: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    const { report, vertexValues } = await solve(example(epsilon), { backend: 'wasm', threads });
    best.whole = Math.min(best.whole, (performance.now() - start) / 1000);
    const stage = (wanted) => report.stages.find(({ name }) => name === wanted).seconds;
    // The spline grids are built in the assembly stage.
    best.linear = Math.min(best.linear, stage('assembly') + stage('mwx'));
    best.values = vertexValues;
  }
  return best;
}

async function runContest({ epsilon, peers }, path) {
  const ours = { 1: await timeOurs(epsilon, 1), 2: await timeOurs(epsilon, 2) };
  console.log(`\nsquare:${n}, ε = ${epsilon}`);
  for (const [threads, { linear, whole }] of Object.entries(ours)) {
    console.log(
      `mwx-fem on ${threads}: linear solve ${linear.toFixed(2)} s, whole job ${whole.toFixed(2)} s`,
    );
  }
  const system = await exportSystem(example(epsilon));
  writeFileSync(path, writePetsc(system.matrix, system.rhs));

  for (const { name, ranks, settings } of peers) {
    let best = Infinity;
    for (const [label, options] of Object.entries(settings)) {
      const { x, seconds, iterations } = solveWithPetsc(path, {
        ranks,
        options: options.split(' ').filter(Boolean),
        env,
      });
      const difference = system
        .vertexValues(x)
        .reduce((most, value, i) => Math.max(most, Math.abs(value - ours[2].values[i])), 0);
      console.log(
        `${name}, ${label}: ${seconds.toFixed(2)} s, ${iterations} iterations, differs by ${difference.toExponential(1)}`,
      );
      if (!(difference < AGREEMENT)) throw new Error(`${name} found another solution.`);
      best = Math.min(best, seconds);
    }
    const ratio = (seconds) => (best / seconds).toFixed(2);
    console.log(
      `=> ${name} over our linear solve: ${ratio(ours[2].linear)} (on one thread ${ratio(ours[1].linear)}); over our whole job: ${ratio(ours[2].whole)}`,
    );
  }
}

const folder = mkdtempSync(join(tmpdir(), 'mwx-peers-'));
try {
  for (const [name, contest] of Object.entries(CONTESTS)) {
    if ((process.argv[3] ?? name) === name) await runContest(contest, join(folder, 'system.petsc'));
  }
} finally {
  rmSync(folder, { recursive: true });
}

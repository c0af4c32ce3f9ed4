import { Workspace } from '../../backend/workspace.js';
import { MwxError, blaming } from '../../errors.js';
import { boundingBox, sampleCellSizes } from '../../mesh/simplex.js';
import { fastestSolver } from '../../method/automatic.js';
import { coupledRoute } from '../../method/coupled.js';
import type { MethodParameters } from '../../method/route.js';
import { openMesh, reportOf, type OpenMesh } from '../../run/open-mesh.js';
import { checkOptions, type CheckedOptions, type RunOptions } from '../../run/options.js';
import { faintPieceWarnings } from '../../run/resolution.js';
import { examine, type Findings } from '../results/findings.js';
import { holdPlate, prescribesValues, type Holding } from '../model/holding.js';
import { parsePressures, placeLoads, type Pressure } from '../model/loads.js';
import { formOf } from '../model/mechanics.js';
import { checkPlate, type CheckedPlate, type PlateProblem } from '../model/problem.js';
import { refuseRigidMotion } from '../model/rigid-motion.js';
import { SolvedPlate, type PlateSolution } from '../results/solution.js';

export interface PlateOptions extends RunOptions {
  /** As for `solve`, but for `decoupled`. */
  solver?: 'auto' | 'spline' | 'amg' | 'auxiliary' | 'direct';
}

/** With ε this many times the plate's size, rounding swamps what the tension would hold. */
const SLACK = 1e3;

export async function solvePlate(
  problem: PlateProblem,
  options: PlateOptions = {},
): Promise<PlateSolution> {
  const plate = checkPlate(problem);
  const checked = checkOptions(options);
  const pressures = blaming('pressure', (): Pressure[] => parsePressures(plate));
  const { mesh, degree, material } = plate;
  const epsilon = Math.sqrt(material.rigidity / material.tension);
  const parameters: MethodParameters = {
    mesh,
    epsilon,
    degree,
    clamping: 'strong',
    penalty: undefined,
  };
  const tolerance = checked.tolerance * toleranceFactor(plate);
  return openMesh(parameters, { ...checked, tolerance }, async (open): Promise<PlateSolution> => {
    const solution = await solveOn(open, plate, pressures, parameters, checked);
    open.backend.dispose();
    return solution;
  });
}

/**
 * An iteration starts from the prescribed values with zero beside them. That step's energy norm is
 * (L / h)^(3/2) times the solution's, and the tolerance is relative to it.
 */
function toleranceFactor({ mesh, supports }: CheckedPlate): number {
  if (!prescribesValues(supports)) return 1;
  return Math.max(
    1e-8,
    Math.min(1, (sampleCellSizes(mesh)[0] / boundingBox(mesh.vertices, 2).size) ** 1.5),
  );
}

async function solveOn(
  open: OpenMesh,
  plate: CheckedPlate,
  pressures: readonly Pressure[],
  parameters: MethodParameters,
  { solver, tolerance }: CheckedOptions,
): Promise<PlateSolution> {
  if (solver === 'decoupled')
    throw new MwxError(
      'invalid-option',
      'The solver "decoupled" is for the clamped equation only. For a plate, use "auto".',
    );
  const { timeline } = open;
  const { topology } = open.mesh;
  const { mesh, material } = plate;
  const workspace = new Workspace(open.backend);
  const loads = placeLoads(workspace, topology, pressures, plate.pointLoads);
  const holding = await timeline.stage('supports', (): Holding =>
    blaming('supports', (): Holding => {
      const found = holdPlate(workspace, topology, plate);
      refuseRigidMotion(topology, found.held, parameters.epsilon < SLACK * topology.box.size);
      return found;
    }),
  );
  const { held, prescribed, offset, warnings } = holding;
  const route = await coupledRoute(
    workspace,
    timeline,
    { ...open.mesh, held },
    { ...parameters, plate: { form: formOf(material), prescribed } },
    solver === 'auto' ? fastestSolver(mesh, parameters.epsilon) : solver,
    solver === 'auto',
  );
  const outcome = await route.solve(workspace, loads);
  const { u } = outcome;
  const { moments, guidance, ...peaks } = await timeline.stage('stresses', (): Findings =>
    examine(u, plate, holding),
  );
  const report = reportOf(open, mesh, outcome.solver, [
    ...mesh.warnings,
    ...pressures.flatMap(({ formula }): readonly string[] => formula.warnings),
    ...warnings,
    ...outcome.warnings,
    ...(outcome.solver === 'direct' ? [] : faintPieceWarnings(u, tolerance)),
    ...guidance,
  ]);
  for (let v = 0; v < u.ridgeValues.length; v++) u.ridgeValues[v] += offset;
  return new SolvedPlate(mesh, { report: { ...report, ...peaks }, u: u.parts, moments, material });
}

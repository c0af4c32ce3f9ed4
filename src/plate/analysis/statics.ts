import { Workspace } from '../../backend/workspace.js';
import { MwxError, blaming } from '../../errors.js';
import { addLoad } from '../../fem/load.js';
import { MwxFunction } from '../../fem/mwx-function.js';
import { normsOf } from '../../fem/norms.js';
import { lagrangeSpace } from '../../fem/space.js';
import { boundingBox, sampleCellSizes } from '../../mesh/simplex.js';
import { chooseSolver } from '../../method/automatic.js';
import { MwxStage } from '../../method/mwx-stage.js';
import { assembleSystem, type Model, type System } from '../../method/system.js';
import { openMesh, reportOf, type OpenMesh } from '../../run/open-mesh.js';
import { checkOptions, type CheckedOptions, type RunOptions } from '../../run/options.js';
import { faintPieceWarnings } from '../../run/resolution.js';
import { holdPlate, prescribesValues, type Holding } from '../model/holding.js';
import { parsePressures, placeLoads, type Pressure } from '../model/loads.js';
import { formOf, layerWidth } from '../model/mechanics.js';
import { checkPlate, type CheckedPlate, type PlateProblem } from '../model/problem.js';
import { refuseRigidMotion } from '../model/rigid-motion.js';
import { examine, type Findings } from '../results/findings.js';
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
  const tolerance = checked.tolerance * toleranceFactor(plate);
  return openMesh(
    { mesh: plate.mesh, epsilon: layerWidth(plate.material), degree: 1 },
    { ...checked, tolerance },
    async (open): Promise<PlateSolution> => {
      const solution = await solveOn(open, plate, pressures, checked);
      open.backend.dispose();
      return solution;
    },
  );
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
      refuseRigidMotion(topology, found.held, layerWidth(material) < SLACK * topology.box.size);
      return found;
    }),
  );
  const { held, given, offset, warnings } = holding;
  const model: Model = {
    form: formOf(material),
    held: [held.points, held.slopes],
    weakness:
      'the supports barely hold the plate, or its cells are very small beside its span. Add supports, or use a coarser mesh.',
  };
  const system = await timeline.stage('assembly', (): System =>
    assembleSystem(workspace, open.mesh, model, chooseSolver(mesh, layerWidth(material), solver)),
  );
  const stage = await timeline.stage('mwx', (): Promise<MwxStage> =>
    MwxStage.create(workspace, timeline, system),
  );
  // The load acts on the linear interpolant, so on the vertices alone.
  const b = workspace.float64(system.operator.size);
  const loadWarnings = await timeline.stage('load', (): Promise<string[]> =>
    addLoad(workspace, lagrangeSpace(workspace, open.mesh, 1), loads, b, timeline.checkpoint),
  );
  timeline.pass('lagrange');
  timeline.pass('projection');
  const outcome = await stage.solve(workspace, b, given);
  const u = MwxFunction.of(topology, outcome.x);
  const { hessian, guidance, ...peaks } = await timeline.stage('stresses', (): Findings =>
    examine(workspace, system.operator.space, outcome.x, u, plate, holding),
  );
  const report = reportOf(open, mesh, outcome.solver, [
    ...mesh.warnings,
    ...pressures.flatMap(({ formula }): readonly string[] => formula.warnings),
    ...warnings,
    ...loadWarnings,
    ...outcome.warnings,
    ...(outcome.solver === 'direct' ? [] : faintPieceWarnings(u, tolerance)),
    ...guidance,
  ]);
  for (let v = 0; v < u.ridgeValues.length; v++) outcome.x[v] = u.ridgeValues[v] += offset;
  const norms = normsOf(workspace, system.operator.space, outcome.x);
  return new SolvedPlate(mesh, {
    report: { ...report, ...peaks },
    u: u.parts,
    norms,
    hessian,
    material,
  });
}

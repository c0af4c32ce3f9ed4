import { independentWork } from '../../backend/work.js';
import type { Workspace } from '../../backend/workspace.js';
import type { Topology } from '../../mesh/topology.js';
import { classicalAmg } from '../../sparse/amg.js';
import { buildFromEntries, type Csr } from '../../sparse/csr.js';
import { gmres } from '../../sparse/gmres.js';
import type { IterationControl, LinearMap } from '../../sparse/iteration.js';
import { MatrixOperator } from '../../sparse/operator.js';
import type { EdgeGeometry } from '../edge-geometry.js';
import { facetPenalties } from '../nitsche.js';
import type { MethodParameters } from '../route.js';
import { scaledForm, type ScaledForm } from '../scaling.js';
import { inverseMassMatrix, pressureLaplacian, removeMeans } from './pressure.js';
import { slipMatrix } from './slip.js';
import { VelocitySpace } from './velocity.js';

export type BrinkmanPreconditioner = 'cahouet-chabard' | 'block-factorization';

/** The paper's restart length, and its α in M̃ = α ε⁻² M_p. */
const RESTART = 20;
const ALPHA = 2;
/** A second sweep takes no longer in all, and saves a fifth of the iterations. */
const VELOCITY_SWEEPS = { finest: 2, coarse: 2 };

/**
 * The saddle point system [S Bᵀ; B 0] for a "flow": the velocity's unknowns, then a pressure for each
 * cell. S is ε² K + M on each component. B is the divergence times the mesh's size, so that both parts
 * of the residual have one unit, and GMRES takes the same steps in metres as in micrometres.
 */
export class BrinkmanProblem {
  readonly form: ScaledForm;
  readonly velocity: VelocitySpace;
  private readonly topology: Topology;
  private readonly curl: MatrixOperator;
  private readonly divergence: MatrixOperator;
  private readonly scalar: MatrixOperator;
  private readonly scalarInverse: LinearMap;
  /** Under Nitsche clamping: the terms on the boundary, and Jacobi's inverse for its unknowns. */
  private readonly slip:
    { readonly matrix: MatrixOperator; readonly inverse: MatrixOperator } | undefined;
  private readonly massInverse: MatrixOperator;
  /** Only Cahouet and Chabard's preconditioner has this part. */
  private readonly laplacianInverse: LinearMap | undefined;

  constructor(
    private readonly workspace: Workspace,
    topology: Topology,
    private readonly edges: EdgeGeometry,
    { epsilon, clamping, penalty }: MethodParameters,
    preconditioner: BrinkmanPreconditioner,
  ) {
    const { size } = topology.box;
    const form = scaledForm(topology, epsilon);
    const operator = (matrix: Csr): MatrixOperator => new MatrixOperator(workspace, matrix);
    const velocity = new VelocitySpace(topology, edges, clamping === 'nitsche');
    const scalar = velocity.scalarMatrix(workspace, form);
    this.topology = topology;
    this.form = form;
    this.velocity = velocity;
    this.scalar = operator(scalar);
    this.scalarInverse = classicalAmg(workspace, scalar, {
      sweeps: VELOCITY_SWEEPS,
    });
    if (clamping === 'nitsche') {
      const matrix = slipMatrix(
        workspace,
        topology,
        velocity,
        form,
        facetPenalties(topology, penalty),
      );
      this.slip = {
        matrix: operator(matrix),
        inverse: operator(trailingJacobi(workspace, matrix, 2 * velocity.interiorCount)),
      };
    }
    const isCahouetChabard = preconditioner === 'cahouet-chabard';
    if (isCahouetChabard)
      this.laplacianInverse = classicalAmg(
        workspace,
        pressureLaplacian(workspace, topology, edges, size * size),
      );
    this.massInverse = operator(
      inverseMassMatrix(
        workspace,
        topology,
        form.bending / (size * size * (isCahouetChabard ? 1 : ALPHA)),
      ),
    );
    this.curl = operator(velocity.curlMatrix(workspace));
    this.divergence = operator(velocity.divergenceMatrix(workspace, size));
  }

  /** The flow for the right-hand side (curl_h z_h, ψ). Its velocity is that of the scaled form. */
  async solve(
    vectors: Workspace,
    z: Float64Array,
    control: IterationControl,
  ): Promise<Float64Array> {
    const size = this.velocity.count + this.topology.cellCount;
    const flow = vectors.float64(size);
    await vectors.temporaryAsync((temporary): Promise<number> => {
      const b = temporary.float64(size);
      this.curl.apply(z, b);
      const right = temporary.float64(Math.max(this.velocity.count, this.topology.cellCount));
      const operator: LinearMap = { apply: (x, y): void => this.multiply(x, y) };
      const preconditioner: LinearMap = { apply: (r, x): void => this.precondition(r, x, right) };
      return gmres(
        temporary,
        { size, operator, preconditioner, restart: RESTART },
        b,
        flow,
        control,
      );
    });
    const p = this.pressureOf(flow);
    vectors.kernels.combine(independentWork(p.length), this.topology.box.size, p, 0, p, p);
    removeMeans(this.topology, this.edges, p);
    return flow;
  }

  /** (φ_h, curl_h χ) for each χ of the Morley space. */
  curlLoad(vectors: Workspace, flow: Float64Array): Float64Array {
    const load = vectors.float64(this.curl.matrix.columnCount);
    this.curl.addTransposed(flow, load);
    return load;
  }

  pressureOf(flow: Float64Array): Float64Array {
    return flow.subarray(this.velocity.count);
  }

  private multiply(x: Float64Array, y: Float64Array): void {
    this.onEachComponent(this.scalar, x, y);
    y.fill(0, 2 * this.velocity.interiorCount, this.velocity.count);
    this.slip?.matrix.add(x, y);
    this.divergence.addTransposed(this.pressureOf(x), y);
    this.divergence.apply(x, this.pressureOf(y));
  }

  /**
   *     cahouet-chabard:      q = ε² M_p⁻¹ r_p + L⁻¹ r_p;  u = S⁻¹(r_u + Bᵀq);  p = −q
   *     block-factorization:  q = M̃⁻¹ r_p;                u = S⁻¹(r_u + Bᵀq);  p = M̃⁻¹ B u − q
   */
  private precondition(r: Float64Array, x: Float64Array, right: Float64Array): void {
    const { kernels } = this.workspace;
    const { laplacianInverse, massInverse, divergence } = this;
    const q = this.pressureOf(x);
    const cells = independentWork(q.length);
    if (laplacianInverse) {
      laplacianInverse.apply(this.pressureOf(r), q);
      if (this.form.membrane < 1) kernels.combine(cells, this.form.membrane, q, 0, q, q);
      massInverse.add(this.pressureOf(r), q);
    } else {
      massInverse.apply(this.pressureOf(r), q);
    }

    kernels.combine(independentWork(this.velocity.count), 1, r, 0, r, right);
    divergence.addTransposed(q, right);
    this.onEachComponent(this.scalarInverse, right, x);
    const boundary = 2 * this.velocity.interiorCount;
    this.slip?.inverse.apply(right.subarray(boundary), x.subarray(boundary));

    kernels.combine(cells, -1, q, 0, q, q);
    if (!laplacianInverse) {
      divergence.apply(x, right);
      massInverse.add(right, q);
    }
  }

  private onEachComponent(map: LinearMap, x: Float64Array, y: Float64Array): void {
    const n = this.velocity.interiorCount;
    for (const first of [0, n])
      map.apply(x.subarray(first, first + n), y.subarray(first, first + n));
  }
}

/** The inverse of the diagonal, for the rows from `first` on. */
function trailingJacobi(
  workspace: Workspace,
  { rowCount, rowStart, columns, values }: Csr,
  first: number,
): Csr {
  return buildFromEntries(workspace, rowCount - first, rowCount - first, (row, emit): void =>
    emit(row, 1 / values[columns.indexOf(first + row, rowStart[first + row])]),
  );
}

import type { Csr } from '../csr.js';

/** An order of elimination, cut into runs that are each treated as one dense block of columns. */
export interface Dissection {
  /** The unknown that is eliminated at each step. */
  readonly order: Int32Array;
  /** Where each run begins, ascending, and then the number of unknowns. */
  readonly runStart: Int32Array;
}

/** Smaller parts are not split: dense kernels are faster on them than the fill is costly. */
const LEAF_SIZE = 20;
/** Searches for each separator. Each starts where the last one ended. */
const SEARCHES = 3;
const UNREACHED = -1;
const SEPARATED = -2;

/**
 * Nested dissection of a symmetric pattern. A separator is one level of a breadth-first search, less
 * the unknowns that do not reach the next level. It needs no coordinates, so stretched and graded
 * meshes are no harder than even ones.
 */
export function nestedDissection(matrix: Csr): Dissection {
  return new Dissector(matrix).run();
}

interface Cut {
  readonly cost: number;
  readonly level: number;
  /** The sizes of the two sides. */
  readonly near: number;
  readonly far: number;
}

class Dissector {
  private readonly order: Int32Array;
  private readonly levels: Int32Array;
  private readonly queue: Int32Array;
  /** For each place in the queue, whether its unknown has a neighbour in the next level. */
  private readonly leadsOn: Uint8Array;
  private readonly pending: [begin: number, end: number][] = [];
  private readonly runStart: number[] = [];

  constructor(private readonly matrix: Csr) {
    const n = matrix.rowCount;
    this.order = new Int32Array(n).map((_, i): number => i);
    this.levels = new Int32Array(n);
    this.queue = new Int32Array(n);
    this.leadsOn = new Uint8Array(n);
  }

  run(): Dissection {
    const { order, pending, runStart } = this;
    if (order.length > 0) pending.push([0, order.length]);
    for (let part; (part = pending.pop());) {
      if (part[1] - part[0] <= LEAF_SIZE || !this.split(...part)) runStart.push(part[0]);
    }
    return { order, runStart: Int32Array.from([...runStart, order.length]).sort() };
  }

  /** Rearranges a part as [one side, other side, separator]. False if it has no separator. */
  private split(begin: number, end: number): boolean {
    const { order, levels, queue } = this;
    let best: Cut | undefined;
    for (let search = 0, root = order[begin]; search < SEARCHES; search++, root = queue[end - 1]) {
      for (let i = begin; i < end; i++) levels[order[i]] = UNREACHED;
      const reached = this.search(root, begin);
      if (reached < end) {
        this.splitIntoPieces(begin, reached, end);
        return true;
      }
      const cut = this.cheapestCut(begin, end);
      if (cut && cut.cost < (best?.cost ?? Infinity)) this.arrange(begin, end, (best = cut));
    }
    if (!best) return false;
    const middle = begin + best.near;
    const separator = middle + best.far;
    for (let i = separator; i < end; i++) levels[order[i]] = SEPARATED;
    this.runStart.push(separator);
    this.pending.push([begin, middle], [middle, separator]);
    return true;
  }

  /** Fills the queue from `begin` with the unreached unknowns connected to `root`; returns its end. */
  private search(root: number, begin: number): number {
    const { levels, queue, leadsOn } = this;
    const { rowStart, columns } = this.matrix;
    levels[root] = 0;
    queue[begin] = root;
    let end = begin + 1;
    for (let at = begin; at < end; at++) {
      const next = levels[queue[at]] + 1;
      let leads = 0;
      for (let k = rowStart[queue[at]], last = rowStart[queue[at] + 1]; k < last; k++) {
        const level = levels[columns[k]];
        if (level === UNREACHED) {
          levels[columns[k]] = next;
          queue[end++] = columns[k];
          leads = 1;
        } else if (level === next) leads = 1;
      }
      leadsOn[at] = leads;
    }
    return end;
  }

  /** The level with the least |separator| / (|near| |far|). */
  private cheapestCut(begin: number, end: number): Cut | undefined {
    const { levels, queue, leadsOn } = this;
    let best: Cut | undefined;
    for (let at = begin + 1, level = 1; at < end; level++) {
      let size = 0;
      for (; at < end && levels[queue[at]] === level; at++) size += leadsOn[at];
      const near = at - begin - size;
      const far = end - at;
      const cost = size / (near * far);
      if (far > 0 && cost < (best?.cost ?? Infinity)) best = { cost, level, near, far };
    }
    return best;
  }

  private arrange(begin: number, end: number, { level, near, far }: Cut): void {
    const { order, levels, queue, leadsOn } = this;
    let nearAt = begin;
    // The far side is reversed, so that its own first search starts from its far end too.
    let farAt = begin + near + far;
    let separatorAt = farAt;
    for (let at = begin; at < end; at++) {
      const own = levels[queue[at]];
      order[own > level ? --farAt : own === level && leadsOn[at] ? separatorAt++ : nearAt++] =
        queue[at];
    }
  }

  /** The first piece fills the queue up to `reached`. Small pieces are gathered into leaves. */
  private splitIntoPieces(begin: number, reached: number, end: number): void {
    const { order, levels, queue, pending } = this;
    let first = begin;
    for (let i = begin; i < end; i++) {
      if (levels[order[i]] !== UNREACHED) continue;
      const pieceEnd = this.search(order[i], reached);
      if (pieceEnd - first > LEAF_SIZE) {
        pending.push([first, reached]);
        first = reached;
      }
      reached = pieceEnd;
    }
    pending.push([first, end]);
    order.set(queue.subarray(begin, end), begin);
  }
}

import type { Csr } from './csr.js';

const UNDECIDED = -2;
const FINE = -1;
const COARSE = 0;
/** A fine point that depended on more points would couple them all on the next level. */
const MOST_DEPENDENCIES = 200;

/**
 * Ruge and Stüben's choice of coarse points. Row i of `strong` lists the points that i depends on,
 * and `influence` is its transpose. Writes each point's coarse index, or −1, and returns the count.
 */
export function chooseCoarsePoints(strong: Csr, influence: Csr, coarseIndex: Int32Array): number {
  coarseIndex.fill(UNDECIDED);
  takeMostInfluential(strong, influence, coarseIndex);
  for (let i = 0; i < coarseIndex.length; i++) {
    if (strong.rowStart[i + 1] - strong.rowStart[i] > MOST_DEPENDENCIES) coarseIndex[i] = COARSE;
  }
  linkFineNeighbours(strong, coarseIndex);
  let count = 0;
  for (let i = 0; i < coarseIndex.length; i++)
    if (coarseIndex[i] === COARSE) coarseIndex[i] = count++;
  return count;
}

/** The first pass: a point's worth is its undecided dependants, plus twice its fine ones. */
function takeMostInfluential(strong: Csr, influence: Csr, state: Int32Array): void {
  const { rowStart, columns } = strong;
  const { rowStart: dependantStart, columns: dependants } = influence;
  const queue = new WorthQueue(dependantStart);
  for (let i = 0; i < state.length; i++) {
    const isolated = rowStart[i] === rowStart[i + 1] && dependantStart[i] === dependantStart[i + 1];
    if (isolated) state[i] = FINE;
    else queue.append(i);
  }
  for (let point; (point = queue.takeWorthiest()) >= 0;) {
    state[point] = COARSE;
    for (let k = dependantStart[point]; k < dependantStart[point + 1]; k++) {
      const fine = dependants[k];
      if (state[fine] !== UNDECIDED) continue;
      state[fine] = FINE;
      queue.remove(fine);
      for (let m = rowStart[fine]; m < rowStart[fine + 1]; m++) {
        if (state[columns[m]] === UNDECIDED) queue.changeWorth(columns[m], 1);
      }
    }
    for (let k = rowStart[point]; k < rowStart[point + 1]; k++) {
      if (state[columns[k]] === UNDECIDED) queue.changeWorth(columns[k], -1);
    }
  }
}

/** The second pass: strongly coupled fine points must depend on a common coarse point. */
function linkFineNeighbours({ rowStart, columns }: Csr, state: Int32Array): void {
  const serves = new Int32Array(state.length).fill(-1);
  for (let i = 0; i < state.length; i++) {
    if (state[i] !== FINE) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      if (state[columns[k]] === COARSE) serves[columns[k]] = i;
    let promoted = -1;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      if (state[j] !== FINE) continue;
      let m = rowStart[j];
      while (m < rowStart[j + 1] && serves[columns[m]] !== i) m++;
      if (m < rowStart[j + 1]) continue;
      // One unlinked neighbour becomes coarse. With two, it is cheaper to make i itself coarse.
      const second = promoted >= 0;
      promoted = second ? i : j;
      if (second) break;
      serves[j] = i;
    }
    if (promoted >= 0) state[promoted] = COARSE;
  }
}

/** Points in one circular list for each worth, first in, first out. List w has the head n + w. */
class WorthQueue {
  private readonly size: number;
  private readonly worth: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private highest = 0;

  constructor(dependantStart: Int32Array) {
    this.size = dependantStart.length - 1;
    this.worth = new Int32Array(this.size);
    for (let i = 0; i < this.size; i++) {
      this.worth[i] = dependantStart[i + 1] - dependantStart[i];
      this.highest = Math.max(this.highest, this.worth[i]);
    }
    this.next = new Int32Array(this.size + 2 * this.highest + 1);
    this.previous = new Int32Array(this.next.length);
    for (let head = this.size; head < this.next.length; head++)
      this.next[head] = this.previous[head] = head;
  }

  append(point: number): void {
    const head = this.size + this.worth[point];
    const last = this.previous[head];
    this.next[last] = this.previous[head] = point;
    this.previous[point] = last;
    this.next[point] = head;
    if (this.worth[point] > this.highest) this.highest = this.worth[point];
  }

  remove(point: number): void {
    this.next[this.previous[point]] = this.next[point];
    this.previous[this.next[point]] = this.previous[point];
  }

  changeWorth(point: number, change: number): void {
    this.remove(point);
    this.worth[point] += change;
    this.append(point);
  }

  /** −1 once the queue is empty. */
  takeWorthiest(): number {
    for (; this.highest >= 0; this.highest--) {
      const point = this.next[this.size + this.highest];
      if (point >= this.size) continue;
      this.remove(point);
      return point;
    }
    return -1;
  }
}

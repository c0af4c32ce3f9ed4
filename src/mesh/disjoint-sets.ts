import { ascendingNumbers } from './buckets.js';

/** Sets of the numbers from 0 that can be united. A set goes by its least member. */
export class DisjointSets {
  private parents: Int32Array;

  constructor(private count = 0) {
    this.parents = ascendingNumbers(count);
  }

  /** Makes a set of the next number, and returns it. */
  add(): number {
    if (this.count === this.parents.length) {
      const old = this.parents;
      this.parents = new Int32Array(2 * old.length + 64);
      this.parents.set(old);
    }
    return (this.parents[this.count] = this.count++);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  unite(first: number, second: number): void {
    const a = this.find(first);
    const b = this.find(second);
    this.parents[Math.max(a, b)] = Math.min(a, b);
  }
}

/** Numbers triples of 32-bit integers 0, 1, 2, … in the order in which they are first added. */
export class TupleTable {
  count = 0;
  /** Three integers for each of the first `count` numbers. */
  tuples: Int32Array;
  /** An open-addressed hash table of numbers, −1 where empty, at most half full. */
  private slots: Int32Array;

  constructor(expectedCount = 64) {
    const room = 2 ** Math.ceil(Math.log2(Math.max(2, expectedCount)));
    this.tuples = new Int32Array(3 * room);
    this.slots = new Int32Array(2 * room).fill(-1);
  }

  /** The number of a triple, or −1 if it was never added. */
  find(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c)];
  }

  add(a: number, b: number, c: number): number {
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot] >= 0) return this.slots[slot];
    const index = this.count++;
    this.slots[slot] = index;
    this.tuples[3 * index] = a;
    this.tuples[3 * index + 1] = b;
    this.tuples[3 * index + 2] = c;
    if (3 * this.count === this.tuples.length) this.grow();
    return index;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots, tuples } = this;
    const mask = slots.length - 1;
    const mixed =
      Math.imul(a >> 3, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
    const hash = Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
    // Neighbours along the first axis get neighbouring slots, and so share cache lines.
    for (let slot = ((hash ^ (hash >>> 14)) + a) & mask; ; slot = (slot + 9) & mask) {
      const at = 3 * slots[slot];
      if (at < 0 || (tuples[at] === a && tuples[at + 1] === b && tuples[at + 2] === c)) return slot;
    }
  }

  private grow(): void {
    const old = this.tuples;
    this.tuples = new Int32Array(2 * old.length);
    this.tuples.set(old);
    this.slots = new Int32Array(2 * this.slots.length).fill(-1);
    for (let i = 0; i < this.count; i++) {
      this.slots[this.slotOf(old[3 * i], old[3 * i + 1], old[3 * i + 2])] = i;
    }
  }
}

/** A list that grows as a file is read, so that no count in the file decides an allocation. */
export class NumberList {
  length = 0;
  private storage = new Float64Array(16);

  push(value: number): void {
    if (this.length === this.storage.length) {
      const full = this.storage;
      this.storage = new Float64Array(2 * full.length);
      this.storage.set(full);
    }
    this.storage[this.length++] = value;
  }

  /** The numbers so far, not copied. */
  view(): Float64Array {
    return this.storage.subarray(0, this.length);
  }
}

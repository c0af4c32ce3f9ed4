/** Indices grouped by key: bucket k is `members[start[k] .. start[k + 1]]`, ascending. */
export interface Buckets {
  readonly start: Int32Array;
  readonly members: Int32Array;
}

/** A counting sort of the indices of `keys`, whose values lie in [0, keyCount). */
export function bucketByKey(keys: ArrayLike<number>, keyCount: number): Buckets {
  const start = new Int32Array(keyCount + 2);
  for (let i = 0; i < keys.length; i++) start[keys[i] + 2]++;
  for (let k = 2; k <= keyCount; k++) start[k + 1] += start[k];
  const members = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) members[start[keys[i] + 1]++] = i;
  return { start: start.subarray(0, keyCount + 1), members };
}

/** 0, 1, 2, … */
export function ascendingNumbers(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

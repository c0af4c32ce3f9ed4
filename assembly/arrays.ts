// Bare pointers into the caller's memory that index like arrays. They have no length or header.

@unmanaged
export class F64s {
  @inline address(i: i32): usize {
    return changetype<usize>(this) + ((i as usize) << 3);
  }

  @inline @operator('[]') get(i: i32): f64 {
    return load<f64>(this.address(i));
  }

  @inline @operator('[]=') set(i: i32, value: f64): void {
    store<f64>(this.address(i), value);
  }

  @inline add(i: i32, value: f64): void {
    this[i] = this[i] + value;
  }

  /** Entries i and i + 1. */
  @inline pair(i: i32): v128 {
    return v128.load(this.address(i));
  }

  /** Entries i and j. */
  @inline two(i: i32, j: i32): v128 {
    return v128.load64_lane(this.address(j), v128.load64_zero(this.address(i)), 1);
  }

  /** Entry i in both lanes. */
  @inline twice(i: i32): v128 {
    return v128.load64_splat(this.address(i));
  }

  @inline setPair(i: i32, value: v128): void {
    v128.store(this.address(i), value);
  }

  @inline from(i: i32): F64s {
    return changetype<F64s>(this.address(i));
  }
}

@unmanaged
export class I32s {
  @inline address(i: i32): usize {
    return changetype<usize>(this) + ((i as usize) << 2);
  }

  @inline @operator('[]') get(i: i32): i32 {
    return load<i32>(this.address(i));
  }

  @inline @operator('[]=') set(i: i32, value: i32): void {
    store<i32>(this.address(i), value);
  }

  /** Entries i to i + 3. */
  @inline quad(i: i32): v128 {
    return v128.load(this.address(i));
  }

  @inline from(i: i32): I32s {
    return changetype<I32s>(this.address(i));
  }
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

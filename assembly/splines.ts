// From splines to the jets at the vertices, from those to a space's unknowns, and back.

import { FaceUnknown } from '../src/backend/constants';
import { F64s, I32s, addProduct, sumOfPair } from './arrays';
import { add, both, dot2, dot3, mul, sub } from './lanes';

function low(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

function high(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

/** (value, derivative) of the first of the three splines at t, on a grid with the spacing 1 / scale. */
function firstSpline(t: f64, scale: f64): v128 {
  return mul(both(1 - t), f64x2(0.5 * (1 - t), -scale));
}

function lastSpline(t: f64, scale: f64): v128 {
  return mul(both(t), f64x2(0.5 * t, scale));
}

/** The three add up to 1. */
function middleSpline(first: v128, last: v128): v128 {
  return sub(f64x2(1, 0), add(first, last));
}

function placeInPatch(coordinate: f64, origin: f64, scale: f64): f64 {
  const place = (coordinate - origin) * scale;
  return place - floor(place);
}

/** The value and the derivative along x of one line of splines. */
function alongLine(splines: I32s, coefficients: F64s, x0: v128, x1: v128, x2: v128): v128 {
  return inline.always(
    dot3(
      x0,
      coefficients.twice(splines[0]),
      x1,
      coefficients.twice(splines[1]),
      x2,
      coefficients.twice(splines[2]),
    ),
  );
}

function addAlongLine(
  splines: I32s,
  coefficients: F64s,
  x0: v128,
  x1: v128,
  x2: v128,
  line: v128,
): void {
  coefficients.add(splines[0], sumOfPair(mul(x0, line)));
  coefficients.add(splines[1], sumOfPair(mul(x1, line)));
  coefficients.add(splines[2], sumOfPair(mul(x2, line)));
}

function lowTwice(pair: v128): v128 {
  return f64x2.shuffle(pair, pair, 0, 0);
}

export function evaluateSplines(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  origin: F64s,
  patchOfVertex: I32s,
  patchScales: F64s,
  patchSplines: I32s,
  width: i32,
  isTransposed: bool,
  coefficients: F64s,
  jets: F64s,
): void {
  // Copies for triangles, in which the compiler drops the branches.
  if (d === 3)
    evaluateOnRange(
      begin,
      end,
      d,
      vertices,
      origin,
      patchOfVertex,
      patchScales,
      patchSplines,
      width,
      isTransposed,
      coefficients,
      jets,
    );
  else if (isTransposed)
    inline.always(
      evaluateOnRange(
        begin,
        end,
        2,
        vertices,
        origin,
        patchOfVertex,
        patchScales,
        patchSplines,
        width,
        true,
        coefficients,
        jets,
      ),
    );
  else
    inline.always(
      evaluateOnRange(
        begin,
        end,
        2,
        vertices,
        origin,
        patchOfVertex,
        patchScales,
        patchSplines,
        width,
        false,
        coefficients,
        jets,
      ),
    );
}

function evaluateOnRange(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  origin: F64s,
  patchOfVertex: I32s,
  patchScales: F64s,
  patchSplines: I32s,
  width: i32,
  isTransposed: bool,
  coefficients: F64s,
  jets: F64s,
): void {
  const layers = d === 2 ? 1 : 3;
  for (let v = begin; v < end; v++) {
    const patch = patchOfVertex[v],
      scale = patchScales[patch],
      point = vertices.from(d * v),
      jet = jets.from(width * v);
    const tx = placeInPatch(point[0], origin[0], scale),
      ty = placeInPatch(point[1], origin[1], scale);
    const x0 = firstSpline(tx, scale),
      x2 = lastSpline(tx, scale),
      x1 = middleSpline(x0, x2);
    const y0 = firstSpline(ty, scale),
      y2 = lastSpline(ty, scale),
      y1 = middleSpline(y0, y2);
    const tz = d === 2 ? 0 : placeInPatch(point[2], origin[2], scale);
    // The value with the derivative along x, and the other derivatives.
    let front = both(0),
      alongY = 0.0,
      alongZ = 0.0;
    if (isTransposed) {
      front = width > 1 ? jet.pair(0) : f64x2(jet[0], 0);
      if (width > 1) alongY = jet[2];
      if (width > 3) alongZ = jet[3];
    }
    let layer = 0;
    do {
      const splines = patchSplines.from(9 * (layers * patch + layer));
      let z = f64x2(1, 0);
      if (d === 3) {
        const z0 = firstSpline(tz, scale),
          z2 = lastSpline(tz, scale);
        z = layer === 0 ? z0 : layer === 2 ? z2 : middleSpline(z0, z2);
      }
      if (isTransposed) {
        const own = addProduct(f64x2(high(z) * alongZ, 0), lowTwice(z), front),
          slope = low(z) * alongY;
        inline.always(
          addAlongLine(
            splines,
            coefficients,
            x0,
            x1,
            x2,
            addProduct(f64x2(high(y0) * slope, 0), lowTwice(y0), own),
          ),
        );
        inline.always(
          addAlongLine(
            splines.from(3),
            coefficients,
            x0,
            x1,
            x2,
            addProduct(f64x2(high(y1) * slope, 0), lowTwice(y1), own),
          ),
        );
        inline.always(
          addAlongLine(
            splines.from(6),
            coefficients,
            x0,
            x1,
            x2,
            addProduct(f64x2(high(y2) * slope, 0), lowTwice(y2), own),
          ),
        );
      } else {
        const l0 = inline.always(alongLine(splines, coefficients, x0, x1, x2));
        const l1 = inline.always(alongLine(splines.from(3), coefficients, x0, x1, x2));
        const l2 = inline.always(alongLine(splines.from(6), coefficients, x0, x1, x2));
        const own = dot3(lowTwice(y0), l0, lowTwice(y1), l1, lowTwice(y2), l2);
        front = addProduct(front, lowTwice(z), own);
        alongY += low(z) * (high(y0) * low(l0) + high(y1) * low(l1) + high(y2) * low(l2));
        alongZ += high(z) * low(own);
      }
    } while (d === 3 && ++layer < 3);
    if (isTransposed) continue;
    jet[0] = low(front);
    if (width === 1) continue;
    jet[1] = high(front);
    jet[2] = alongY;
    if (width > 3) jet[3] = alongZ;
  }
}

export function jetsToFaces(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  kind: i32,
  faces: I32s,
  width: i32,
  isTransposed: bool,
  jets: F64s,
  x: F64s,
): void {
  if (kind === FaceUnknown.Value) vertexValues(begin, end, width, isTransposed, jets, x);
  else if (kind !== FaceUnknown.Slope)
    edgeValues(
      begin,
      end,
      d,
      vertices,
      kind === FaceUnknown.Mean ? 1.0 / 12.0 : 1.0 / 8.0,
      faces,
      isTransposed,
      jets,
      x,
    );
  else if (d === 2) edgeSlopes(begin, end, vertices, faces, isTransposed, jets, x);
  else triangleSlopes(begin, end, vertices, faces, isTransposed, jets, x);
}

function vertexValues(
  begin: i32,
  end: i32,
  width: i32,
  isTransposed: bool,
  jets: F64s,
  x: F64s,
): void {
  for (let v = begin; v < end; v++) {
    const jet = jets.from(width * v);
    if (!isTransposed) {
      x.add(v, jet[0]);
      continue;
    }
    jet[0] = x[v];
    if (width > 1) jet.setPair(1, both(0));
    if (width > 3) jet[3] = 0;
  }
}

/** (u_a + u_b) / 2 + bulge (∇u_a − ∇u_b) · (b − a) */
function edgeValues(
  begin: i32,
  end: i32,
  d: i32,
  vertices: F64s,
  bulge: f64,
  edges: I32s,
  isTransposed: bool,
  jets: F64s,
  x: F64s,
): void {
  for (let edge = begin; edge < end; edge++) {
    const a = edges[2 * edge],
      b = edges[2 * edge + 1];
    const atA = jets.from((d + 1) * a),
      atB = jets.from((d + 1) * b);
    const xy = mul(both(bulge), sub(vertices.pair(d * b), vertices.pair(d * a)));
    const z = d === 3 ? bulge * (vertices[3 * b + 2] - vertices[3 * a + 2]) : 0;
    if (!isTransposed) {
      const third = d === 3 ? z * (atA[3] - atB[3]) : 0;
      x.add(
        edge,
        0.5 * (atA[0] + atB[0]) + sumOfPair(mul(xy, sub(atA.pair(1), atB.pair(1)))) + third,
      );
      continue;
    }
    const value = x[edge],
      part = mul(xy, both(value));
    atA.add(0, 0.5 * value);
    atB.add(0, 0.5 * value);
    atA.setPair(1, add(atA.pair(1), part));
    atB.setPair(1, sub(atB.pair(1), part));
    if (d === 2) continue;
    atA.add(3, z * value);
    atB.add(3, -z * value);
  }
}

/** |e| n · (∇u_a + ∇u_b) / 2 */
function edgeSlopes(
  begin: i32,
  end: i32,
  vertices: F64s,
  edges: I32s,
  isTransposed: bool,
  jets: F64s,
  x: F64s,
): void {
  for (let edge = begin; edge < end; edge++) {
    const a = edges[2 * edge],
      b = edges[2 * edge + 1];
    const along = sub(vertices.pair(2 * b), vertices.pair(2 * a));
    const normal = mul(f64x2.shuffle(along, along, 1, 0), f64x2(0.5, -0.5));
    const atA = jets.pair(3 * a + 1),
      atB = jets.pair(3 * b + 1);
    if (isTransposed) {
      const part = mul(normal, x.twice(edge));
      jets.setPair(3 * a + 1, add(atA, part));
      jets.setPair(3 * b + 1, add(atB, part));
    } else x.add(edge, sumOfPair(mul(normal, add(atA, atB))));
  }
}

/** |F| n · (∇u_a + ∇u_b + ∇u_c) / 3 */
function triangleSlopes(
  begin: i32,
  end: i32,
  vertices: F64s,
  triangles: I32s,
  isTransposed: bool,
  jets: F64s,
  x: F64s,
): void {
  for (let face = begin; face < end; face++) {
    const corners = triangles.from(3 * face);
    const a = vertices.from(3 * corners[0]),
      b = vertices.from(3 * corners[1]),
      c = vertices.from(3 * corners[2]);
    const ux = b[0] - a[0],
      uy = b[1] - a[1],
      uz = b[2] - a[2];
    const vx = c[0] - a[0],
      vy = c[1] - a[1],
      vz = c[2] - a[2];
    // A jet as two pairs, the first of which begins with the value.
    const front = mul(f64x2(0, uy * vz - uz * vy), both(1.0 / 6.0));
    const back = mul(f64x2(uz * vx - ux * vz, ux * vy - uy * vx), both(1.0 / 6.0));
    let sum = both(0);
    for (let i = 0; i < 3; i++) {
      const jet = jets.from(4 * corners[i]);
      if (isTransposed) {
        jet.setPair(0, addProduct(jet.pair(0), front, x.twice(face)));
        jet.setPair(2, addProduct(jet.pair(2), back, x.twice(face)));
      } else sum = add(sum, dot2(front, jet.pair(0), back, jet.pair(2)));
    }
    if (!isTransposed) x.add(face, sumOfPair(sum));
  }
}

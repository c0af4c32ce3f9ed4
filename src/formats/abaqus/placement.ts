import type { Lines } from './lines.js';

/** Moves the point whose three coordinates start at `at`. */
export type Placement = (coordinates: Float64Array, at: number) => void;

/** An instance's data lines: a translation, and then a rotation about the axis from a to b. */
export function readPlacement(lines: Lines): Placement | undefined {
  if (!lines.nextDataLine()) return undefined;
  const shift = [...lines.numbers('a translation', 3), 0, 0, 0];
  const rotate = lines.nextDataLine() ? readRotation(lines) : undefined;
  if (lines.nextDataLine() && lines.nextField()) throw lines.unexpected('a keyword');
  return (coordinates, at): void => {
    for (let k = 0; k < 3; k++) coordinates[at + k] += shift[k];
    rotate?.(coordinates, at);
  };
}

function readRotation(lines: Lines): Placement | undefined {
  const values = lines.numbers('a rotation', 7);
  if (values[6] === 0) return undefined;
  const direction = [0, 1, 2].map((k): number => values[3 + k] - values[k]);
  const length = Math.hypot(...direction);
  if (values.length < 7 || length === 0) {
    throw lines.error('a rotation needs two distinct points on its axis, and an angle.');
  }
  const axis = direction.map((component): number => component / length);
  const angle = (values[6] * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const arm = new Float64Array(3);
  // Rodrigues' formula.
  return (coordinates, at): void => {
    for (let k = 0; k < 3; k++) arm[k] = coordinates[at + k] - values[k];
    const along = (1 - cos) * (axis[0] * arm[0] + axis[1] * arm[1] + axis[2] * arm[2]);
    for (let k = 0; k < 3; k++) {
      const [m, n] = [(k + 1) % 3, (k + 2) % 3];
      const across = axis[m] * arm[n] - axis[n] * arm[m];
      coordinates[at + k] = values[k] + cos * arm[k] + sin * across + along * axis[k];
    }
  };
}

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadAddon } from '../../src/backend/native/addon.js';
import { nativeProvider } from '../../src/backend/native/backend.js';
import { selectBackend } from '../../src/backend/select.js';
import { independentWork } from '../../src/backend/work.js';
import { secondsInSolves } from '../../src/cli/bench/set-up.js';
import { BACKEND } from '../support/backend.js';
import { seededRandom } from '../support/numbers.js';

describe.runIf(BACKEND === 'native')('the addon', () => {
  const open = (threads = 1) => nativeProvider(loadAddon()).open(threads);
  const [doubles, work] = [new Float64Array(4), independentWork(4)];

  it('has the same kernels as WebAssembly', async () => {
    const names = async (name) =>
      Object.keys((await selectBackend(name)).openAtOnce().kernels).sort();
    expect(await names('native')).toEqual(await names('wasm'));
  });

  it.each([
    ['too few arguments', [work, doubles], /dot takes 2 arguments/],
    ['an array of another type', [work, doubles, new Float32Array(4)], /must be a Float64Array/],
    ['a plain array', [work, doubles, [1, 2, 3, 4]], /must be a Float64Array/],
    ['a short array', [work, doubles, doubles.subarray(1)], /out of bounds/],
    [
      'a block outside the work',
      [{ ...work, phases: [[0, -1]] }, doubles, doubles],
      /outside the work/,
    ],
    ['a count that is not whole', [{ ...work, count: NaN }, doubles, doubles], /whole number/],
  ])('throws on %s', async (_, args, message) => {
    const { kernels } = await open();
    expect(() => kernels.dot(...args)).toThrow(message);
  });

  it('throws on an index out of bounds in any thread, and goes on working', async () => {
    const backend = await open(2);
    const many = independentWork(100_000);
    const x = new Float64Array(many.count).fill(1);
    expect(() =>
      backend.kernels.gather(
        many,
        new Int32Array(many.count).with(99_999, -1),
        x,
        new Float64Array(many.count),
      ),
    ).toThrow(/gather, an index is out of bounds/);
    expect(backend.kernels.dot(many, x, x)).toBe(many.count);
    backend.dispose();
  });

  it('survives real calls with one argument damaged', async () => {
    const backend = await open();
    const calls = new Map();
    const copy = (args) => args.map((arg) => (ArrayBuffer.isView(arg) ? arg.slice() : arg));
    const recording = Object.entries(backend.kernels).map(([name, kernel]) => [
      name,
      (...args) => {
        calls.set(name, [...(calls.get(name) ?? []).slice(0, 2), copy(args)]);
        return kernel(...args);
      },
    ]);
    await secondsInSolves(
      Object.create(backend, { kernels: { value: Object.fromEntries(recording) } }),
      16,
    );
    expect(calls.size).toBeGreaterThan(20);

    const random = seededRandom(3);
    const pick = (list) => list[Math.floor(Math.abs(random()) * list.length) % list.length];
    const damage = (arg) => {
      if (typeof arg === 'number') return pick([0, 1, 3, 65, arg + 1, 2 ** 31 - 1, -1, 0.5]);
      if (arg instanceof Float64Array || random() < -0.5)
        return arg.slice(0, pick([0, arg.length >> 1, arg.length - 1]));
      for (let i = 0; i < 4; i++)
        arg[Math.floor(Math.abs(random()) * arg.length)] = pick([
          -1,
          -(2 ** 31),
          2 ** 31 - 1,
          0,
          70,
          1e6,
        ]);
      return arg;
    };
    let refused = 0;
    for (const [name, recorded] of calls) {
      for (let round = 0; round < 150; round++) {
        const [given, ...args] = copy(pick(recorded));
        const position = round % args.length;
        try {
          backend.kernels[name](given, ...args.with(position, damage(args[position])));
        } catch (error) {
          expect(error.name).toBe('RangeError');
          refused++;
        }
      }
    }
    expect(refused).toBeGreaterThan(50 * calls.size);
  });

  it('survives calls with arbitrary arguments of the right types', async () => {
    const { kernels } = await open();
    const integer = fc.oneof(fc.nat(5), fc.constantFrom(2 ** 31 - 1, 2 ** 30));
    const arbitraries = {
      i: integer,
      d: fc.double(),
      I: fc
        .array(fc.oneof(integer, fc.constantFrom(-1, -(2 ** 31))), { maxLength: 30, size: 'max' })
        .map((values) => Int32Array.from(values)),
      D: fc.nat(200).map((length) => new Float64Array(length)),
    };
    for (const [name, signature] of Object.entries(loadAddon().signatures)) {
      const call = (count, ...args) => {
        try {
          expect(
            kernels[name](
              { count, blockSize: Math.ceil(count / 2), phases: [[count > 1 ? 1 : 0]] },
              ...args,
            ),
          ).toBeTypeOf('number');
        } catch (error) {
          expect(error.name).toBe('RangeError');
        }
      };
      fc.assert(
        fc.property(integer, ...[...signature].map((letter) => arbitraries[letter]), call),
        { seed: 1, numRuns: 100 },
      );
    }
  });
});

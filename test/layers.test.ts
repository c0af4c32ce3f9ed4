import { ESLint } from 'eslint';
import { expect, it } from 'vitest';
import { ROOT } from './support/process.js';

const eslint = new ESLint({ cwd: ROOT });

it.each([
  ['src/sparse/a.ts', '../mesh/mesh.js', false],
  ['src/method/brinkman/a.ts', '../../equation/solver.js', false],
  ['src/formats/a.ts', '../index.js', false],
  ['src/run/a.ts', '../plate/model/problem.js', false],
  ['src/index.ts', './cli/files.js', false],
  ['src/formats/a.ts', 'node:fs', false],
  ['src/formats/a.ts', 'fs', false],
  ['src/fem/a.ts', '../mesh/mesh.js', true],
  ['src/cli/a.ts', 'node:fs', true],
])('the linter lets %s import %s: %s', async (filePath, source, allowed) => {
  const [{ messages }] = await eslint.lintText(`export { a } from '${source}';\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(
    allowed ? [] : ['@typescript-eslint/no-restricted-imports'],
  );
});

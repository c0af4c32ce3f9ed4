import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The layers of src, top first. A layer imports from itself and from those after it. */
const layers = [
  'cli',
  'index.ts',
  'index.sparse.ts',
  'index.kernels.ts',
  'worker.ts',
  'pool',
  'settings',
  'output',
  'plate',
  'equation',
  'toolkit',
  'run',
  'method',
  'spline',
  'fem',
  'formats',
  'meshing',
  'mesh',
  'expression',
  'sparse',
  'backend',
  'errors.ts',
];

function layerRules(layer, position) {
  const above = layers
    .slice(0, position)
    .map((name) => name.replace(/\.ts$|$/, (file) => (file ? '\\.js$' : '/')));
  const patterns = [
    { regex: `^(\\.\\.?/)+(${above.join('|')})`, message: 'Imports point down the layers only.' },
    { regex: '^mwx-fem', message: 'Imports point down the layers only.' },
    { regex: '^node:', message: 'Only src/cli may import from Node.', allowTypeImports: true },
  ];
  return {
    files: [layer.endsWith('.ts') ? `src/${layer}` : `src/${layer}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns, paths: builtinModules }],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ImportExpression',
          message: 'A dynamic import escapes the check of the layers.',
        },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'build', 'src/**/embedded.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['src/**', 'assembly/**/*.ts', 'examples/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'error' },
  },
  layers.map(layerRules).slice(1),
);

import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

// The folders of lib/, lowest first. A folder may import only from those before it.
const LAYERS = [
  'vendor',
  'base',
  'snapshot',
  'report',
  'history',
  'exit',
  'wasm',
  'record',
  'http',
  'otel',
  'ranks',
  'live',
  'api',
  'auto',
  'cli',
];

/** Forbids `import` and `require` of the layers above one, and of the insides of lib/record. */
function layer(folder, place) {
  const above = LAYERS.slice(place + 1).map((name) => `${name}(\\x2f|$)`);
  const forbidden = [...above, 'index$', ...(folder === 'record' ? [] : ['record\\x2f'])];
  const rule = (depth) => {
    const path = `/^(\\.\\.\\x2f){${depth}}(${forbidden.join('|')})/`;
    const selector = `[source.value=${path}], [callee.name='require'][arguments.0.value=${path}]`;
    return { selector, message: `Imports go one way: ${LAYERS.join(' ← ')}.` };
  };
  return [1, 2, 3, 4].map((depth) => ({
    files: [`lib/${folder}/${'*/'.repeat(depth - 1)}*.ts`],
    rules: { 'no-restricted-syntax': ['error', rule(depth)] },
  }));
}

export default ts.config(
  { ignores: ['dist', 'build', 'out', '.cache', 'test/fixtures'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['lib/**/*.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-invalid-void-type': ['error', { allowAsThisParameter: true }],
      // Reports and their dependencies load on first use, synchronously.
      '@typescript-eslint/no-require-imports': 'off',
    },
  },
  {
    files: ['lib/**/browser/**/*.ts'],
    languageOptions: { parserOptions: { projectService: false, project: 'tsconfig.browser.json' } },
  },
  {
    // V8 tests a field for truth with five branches, and against `true` with one.
    files: ['lib/record/**/*.ts'],
    rules: { '@typescript-eslint/no-unnecessary-boolean-literal-compare': 'off' },
  },
  LAYERS.flatMap(layer),
  { files: ['test/system/**', 'bench/page.mjs'], languageOptions: { globals: globals.browser } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { files: ['test/**/*.ts'], extends: [ts.configs.recommended] },
);

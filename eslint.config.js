import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const NAMED_ZOD = {
  selector: "ImportDeclaration[source.value='zod'] > ImportSpecifier[imported.name='z']",
  message: 'Write `import * as z`, or the command must load all of zod, in every language.',
};

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_$', ignoreRestSiblings: true },
      ],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Draw from a seeded stream.' },
      ],
    },
  },
  {
    files: ['src/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-restricted-syntax': ['error', NAMED_ZOD],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: [
      'src/kinds/{generation,lies,shrinking}/**',
      'src/market/generators/**',
      'src/audit/lies/**',
    ],
    rules: {
      'no-restricted-syntax': [
        'error',
        NAMED_ZOD,
        {
          selector:
            "BinaryExpression[operator='**'][left.value!=2], MemberExpression[object.name='Math'][property.name=/^(pow|exp|log10|sin|cos|cbrt)$/]",
          message: 'This may round differently on another Node, and one seed must give one result.',
        },
      ],
    },
  },
);

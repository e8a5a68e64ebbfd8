import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { importCycles } from './scripts/import-cycles.js';
import { importDirection } from './scripts/import-direction.js';

export default defineConfig(
  { ignores: ['dist', 'flitrig-out', 'hardware/build'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.{ts,tsx}', 'scripts/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { flitrig: { rules: { 'import-direction': importDirection, 'import-cycles': importCycles } } },
    rules: { 'flitrig/import-direction': 'error', 'flitrig/import-cycles': 'error' },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['test/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression[object.name=/^(it|test|describe)$/][property.name=/^(skip|skipIf|runIf|only|todo)$/]',
          message: 'No test may be skipped. If it needs a system package, it belongs in test/hardware.',
        },
      ],
    },
  },
);

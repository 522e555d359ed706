import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  // The limits only catch a hang: no test asserts on how long it took.
  test: {
    name,
    include,
    exclude,
    testTimeout: 120_000,
    hookTimeout: 240_000,
    env: { HKFE_NO_HKO: '1' },
  },
});

export default defineConfig({
  test: {
    projects: [
      project(
        'main',
        ['test/**/*.test.ts'],
        ['test/board/**', 'test/network/**', 'test/package/**'],
      ),
      project('browser', ['test/board/*.test.ts']),
      project('network', ['test/network/*.test.ts']),
      project('package', ['test/package/*.test.ts']),
    ],
  },
});

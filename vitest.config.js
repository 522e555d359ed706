import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  // The limits only catch a hang: no test asserts on how long it took.
  test: {
    name,
    include,
    exclude,
    testTimeout: 120_000,
    hookTimeout: 240_000,
    // Each file would otherwise load the whole source again.
    isolate: false,
    restoreMocks: true,
    env: { HKFE_NO_HKO: '1' },
  },
});

/** These run many real processes, sit out real heartbeats and leases, or replay many days. */
const LONG = [
  'test/service/adapters/*.test.ts',
  'test/toolkit/audit/live-drill.test.ts',
  'test/chaos/*.test.ts',
  'test/service/conform/*.test.ts',
  'test/declared-once.test.ts',
  'test/service/doctor/*.test.ts',
  'test/toolkit/drill/large-files.test.ts',
  'test/toolkit/files/tables.test.ts',
  'test/service/one-status.test.ts',
  'test/machines/properties.test.ts',
  'test/releases/*.test.ts',
  'test/service/webhooks/delivery.test.ts',
  'test/core/rulebook/every-day.test.ts',
  'test/service/{deployments,durability,exchange-status,long-logs,lookup-routes,operators,oms,ordinary-places,proxy,vouching}.test.ts',
];

export default defineConfig({
  test: {
    // Vitest would leave one core idle, and a test is often waiting on another process.
    maxWorkers: availableParallelism() + 1,
    maxConcurrency: 7,
    projects: [
      project(
        'main',
        ['test/**/*.test.ts'],
        [
          ...LONG,
          'test/toolkit/board/**',
          'test/clients/**',
          'test/container/**',
          'test/network/**',
          'test/package/**',
        ],
      ),
      project('long', LONG),
      project('browser', ['test/toolkit/board/*.test.ts']),
      project('network', ['test/network/*.test.ts']),
      project('clients', ['test/clients/*.test.ts']),
      project('container', ['test/container/*.test.ts']),
      project('package', ['test/package/*.test.ts']),
    ],
  },
});

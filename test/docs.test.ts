import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { GENERATED } from '../scripts/docs/generated.js';
import { hkfe } from './support/processes.js';

it.each(Object.entries(GENERATED))(
  '%s is current (if not, run "npm run docs")',
  async (path, make) => {
    expect(readFileSync(path, 'utf8')).toBe(await make());
  },
);

it('starts the service in the manual with the heap limits of the container', () => {
  const [, flags] = /NODE_OPTIONS="(.*)"/.exec(readFileSync('Dockerfile', 'utf8'));
  expect(readFileSync('docs/operations.md', 'utf8')).toContain(`heap='${flags}'`);
});

it('links only to files that exist', () => {
  const pages = readdirSync('docs', { recursive: true }).filter((name) => name.endsWith('.md'));
  const links = [
    'README.md',
    'CONTRIBUTING.md',
    ...pages.map((name) => join('docs', name)),
  ].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!http|#)([^)#]+)/g)].map(([, target]) =>
      join(dirname(page), target),
    ),
  );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});

it('shows a scenario that runs and meets its expectations', async () => {
  const [, input] = /```yaml\n([^`]+)```/.exec(readFileSync('docs/drills.md', 'utf8'));
  expect(await hkfe(['drill', '-'], { input })).toMatchObject({ status: 0, stderr: '' });
});

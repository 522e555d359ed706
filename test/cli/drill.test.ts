import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { bundledDrills } from '../../src/toolkit/scenarios/library.js';
import { useSandbox } from '../support/fixtures.js';
import { freePort, hkfe, parseLines } from '../support/processes.js';
import { hoursIn } from '../support/storms.js';

const sandbox = useSandbox();

describe('hkfe drill', () => {
  it.each(bundledDrills())('%s meets its expectations', async (name) => {
    const { status, stdout, stderr } = await hkfe(['drill', name]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(stdout).toMatch(/Expectations: ([1-9]\d*) of \1 met/);
  });

  it('lists the drills, and marks the invented ones', async () => {
    const { stdout } = await hkfe(['drill', '--list']);
    expect(stdout).toMatch(/wipha-2019 +2019-07-31 +real/);
    expect(stdout).toMatch(/ten-to-four .* invented/);
  });

  it('prints what the README shows', async () => {
    const [, args, shown] = /\$ npx hkfe (drill wipha-2019.*)\n([^`]+)```/.exec(
      readFileSync('README.md', 'utf8'),
    );
    expect((await hkfe(args.split(' '))).stdout).toBe(shown);
  });

  it.each(['table', 'ndjson'])(
    'exits 1 on a failed expectation, and says what happened (%s)',
    async (format) => {
      const input = 'from: 2019-07-31\nproducts: HSI\nexpect:\n  - HSI is closed at 13:55\n';
      const { status, stdout, stderr } = await hkfe(['drill', '-', '--format', format], { input });
      expect(status).toBe(1);
      expect(stdout + stderr).toMatch(
        /Expected: HSI is closed at 2019-07-31 13:55\s+but: +HSI is day at/,
      );
    },
  );

  it('moves a scenario to another day', async () => {
    const { status, stdout } = await hkfe(
      'drill wipha-2019 --on 2026-09-09 --weather-rules suspend --product hsi --format ndjson'.split(
        ' ',
      ),
    );
    expect(status).toBe(0);
    expect(parseLines(stdout)[0].sessionDate).toBe('2026-09-09');
    expect(hoursIn(parseLines(stdout))).toBe('09:15-12:00 13:00-13:55');
  });

  it('names the flag when trade-through leaves the hours alone', async () => {
    expect((await hkfe(['drill', 'ragasa-2025'])).stdout).toContain('--weather-rules suspend');
  });

  it('skips what is outside the calendar with one notice', async () => {
    const input =
      'type,start,end\nT10,1999-09-16 06:45,1999-09-16 17:45\nT8,2008-08-22 07:40,2008-08-22 13:40\nT8,2019-07-31 13:40,2019-07-31 23:40';
    const { status, stderr } = await hkfe(['drill', '-'], { input });
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringMatching(/^hkfe: Skipped 2 warnings outside[^\n]*\n$/),
    });
  });
});

describe('reports', () => {
  const HOSTILE = '=cmd|"<script>alert(1)</script>", x';
  const input = `title: '${HOSTILE}'\nfrom: 2019-07-31\nproducts: HSI\nevents:\n  - { at: 14:00, override: close, reason: '${HOSTILE}' }`;

  it('keeps a user’s words from becoming a formula', async () => {
    const rows = parse((await hkfe(['drill', '-', '--format', 'csv'], { input })).stdout, {
      bom: true,
      columns: true,
    });
    expect(rows.at(-1)).toMatchObject({
      at: '2019-07-31 14:00:00',
      state: 'closed',
      note: `'${HOSTILE}`,
    });
  });

  it('writes one page, with the minutes lost and no markup from the user', async () => {
    const { stdout } = await hkfe(['drill', '-', '--format', 'html'], { input });
    // 14:00-16:30 and 17:15-03:00.
    expect(stdout).toContain(`${150 + 585} min lost`);
    expect(stdout).not.toMatch(/<script|<link|src=|url\(/);
  });

  it('keeps control characters off a terminal', async () => {
    expect(
      (await hkfe(['drill', '-'], { input: 'title: "a\\e[2Jb"\nfrom: 2019-07-31\nevents: []' }))
        .stdout,
    ).toMatch(/^a\\u001b\[2Jb\n/);
  });
});

describe('a refusal', () => {
  it.each([
    ['drill wipha-2019 --product HIS', /Did you mean HSI/],
    ['drill wipha', /Did you mean wipha-2019/],
    ['drill missing.csv', /no such file/],
    ['drill wipha-2019 --from 2028-02-01', /outside the calendar/],
    ['drill wipha-2019 --from 2019-08-02 --to 2019-08-01', /ends.*before it begins/],
    ['drill wipha-2019 --product MCA', /MCA is not listed/],
    ['drill wipha-2019 --format xml', /table, ndjson/],
    ['status HSI --at soon', /Expected a date and time/],
    ['schedule HSI 2026-03-02 --contract 2019-01', /no contract/],
    ['serve --speed 5', /need --drill/],
    ['serve --redis http://127.0.0.1', /must look like/],
    ['signal typhoon sideways', /on, off/],
  ])('hkfe %s exits 2 with one line', async (command, message) => {
    const { status, stdout, stderr } = await hkfe(command.split(' '), { cwd: sandbox.folder() });
    expect({ status, stdout, lines: stderr.trim().split('\n').length }).toEqual({
      status: 2,
      stdout: '',
      lines: 1,
    });
    expect(stderr).toMatch(message);
  });

  it.each([
    'serve --redis redis://:secret@127.0.0.1:PORT',
    'watch --redis redis://:secret@127.0.0.1:PORT',
    'watch --port PORT',
    'signal typhoon on --port PORT',
  ])('hkfe %s exits 1 when nothing answers', async (command) => {
    const { status, stderr } = await hkfe(command.replace('PORT', await freePort()).split(' '), {
      cwd: sandbox.folder(),
    });
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/^hkfe: Cannot reach [^\n]*\n$/),
    });
    expect(stderr).not.toContain('secret');
  });
});

import { expect, it } from 'vitest';
import { remarkOn } from '../../../src/core/text/phrases.js';

it("says when the id beside a warning is not that of the warning's start", () => {
  const since = '2026-12-21T06:00:00+08:00';
  const entry = { kind: 'warning', signal: 'typhoon', action: 'on', since, appliesTo: ['HSI'] };
  expect(remarkOn({ ...entry, at: since })).toBe('');
  expect(remarkOn({ ...entry, at: '2026-12-21T07:00:00+08:00' })).toContain('2026-12-21 07:00');
});

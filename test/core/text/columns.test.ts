import { expect, it } from 'vitest';
import { columns, padToWidth, wrap } from '../../../src/core/text/columns.js';

it('gives a Chinese character two columns of a table', () => {
  const rows = [
    ['恒生指數', 'a'],
    ['HSI', 'b'],
    ['小型 MHI', 'c'],
  ];
  expect(columns(rows)).toBe('恒生指數  a\nHSI       b\n小型 MHI  c\n');
});

it('gives a combining accent no column', () => {
  expect(padToWidth('e\u0301', 3)).toBe('e\u0301  ');
});

it('leaves whole a text that is wider than its column', () => {
  expect(padToWidth('恒生指數', 5)).toBe('恒生指數');
});

it('wraps by columns', () => {
  expect(wrap(['恒生', '指數', '期貨'], 9)).toEqual(['恒生 指數', '期貨']);
  expect(wrap(['恒生', '指數'], 8)).toEqual(['恒生', '指數']);
});

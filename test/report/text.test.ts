import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { widthOf } from '../../src/report/text.js';

test('the short cut measures every character as string-width does', () => {
  const texts = Array.from({ length: 0x3100 }, (_, code) => `a${String.fromCharCode(code)}`);
  expect(texts.filter((text) => widthOf(text) !== stringWidth(text))).toEqual([]);
});

import { expect, test } from 'vitest';
import { unknownName } from '../../src/market/validation/errors.js';

const NAMES = ['name', 'kilns', 'york', 'serial-dictatorship'];

test.each([
  ['kiln', 'kilns'],
  ['KILNS', 'kilns'],
  ['yrok', 'york'],
  ['serial', 'serial-dictatorship'],
])('%s may be a slip for %s', (typed, meant) => {
  expect(unknownName('good', typed, NAMES)).toBe(
    `unknown good "${typed}"; did you mean "${meant}"?`,
  );
});

test.each(['gpa', 'quilts', 'x', ''])(
  '%j is close to nothing, so the few names are listed',
  (typed) => {
    expect(unknownName('good', typed, NAMES)).toBe(
      `unknown good "${typed}"; there are "name", "kilns", "york" and "serial-dictatorship"`,
    );
  },
);

test('many names are not listed', () => {
  const many = Array.from({ length: 50 }, (_, at) => `voter-${at}`);
  expect(unknownName('bidder', 'ana', many)).toBe('unknown bidder "ana"');
});

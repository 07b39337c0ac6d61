import { InputError, type Place } from '../market/validation/errors.js';

const MEGABYTE = 2 ** 20;

/** Each is checked before anything is allocated for it. docs/formats.md lists them. */
export const LIMITS = {
  'bytes in a file': 256 * MEGABYTE,
  'bytes of YAML': 8 * MEGABYTE,
  'values in JSON': 20_000_000,
  'rows in a file': 2_000_000,
  'cells in a table': 20_000_000,
  'bytes in an unpacked workbook': 128 * MEGABYTE,
  'cells in a workbook': 4_000_000,
  goods: 1_000_000,
  bidders: 2_000_000,
  bids: 2_000_000,
  'bids of one bidder': 10_000,
  'goods in all bids together': 40_000_000,
  'bidders times different priority orders': 110_000_000,
  'levels of nesting': 32,
  'values repeated through YAML aliases': 1_000_000,
} as const;

export type Limit = keyof typeof LIMITS;

export function checkLimit(limit: Limit, count: number, place: Place, advice = ''): void {
  if (count <= LIMITS[limit]) return;
  const most = LIMITS[limit].toLocaleString('en-US');
  throw new InputError(`too many ${limit}: the limit is ${most}${advice}`, place);
}

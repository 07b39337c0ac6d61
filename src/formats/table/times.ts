// Dates and times as forms and spreadsheets write them.
import { quoted } from '../../market/validation/errors.js';
import type { Source } from '../source.js';
import type { TableOptions } from './options.js';
import type { CellAtLine } from './table.js';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
/** Hours east of Greenwich. A name with several meanings, such as IST, is not here. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1 },
  ...{ cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3, aest: 10, aedt: 11 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};
const CLOCK =
  /(?:^|[\s,]+(?:at )?|T)(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:\.\d+)?))?\s?(?:([ap])\.?m\.?)?\s?([a-z]{1,5})?\s?(?:([+-])(\d\d?):?(\d\d)?)?$/i;

/** 26-03-01 does not count, since its year may be at either end. */
const NUMERIC_DATE =
  /^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?(\/|\. ?)\d\d?\2(\d\d){1,2}|\d\d?-\d\d?-\d{4})$/;

interface Time {
  /** Milliseconds, if the day stands before the month and if it stands after. NaN if it cannot. */
  readonly readings: readonly [number, number];
  /** Times can be compared only if this is the same for all. */
  readonly frame: string;
}

function dayAt(year: number, month: number, day: number): number {
  const date = new Date(
    Date.UTC(year >= 100 ? year : year + (year < 69 ? 2000 : 1900), month - 1, day),
  );
  return date.getUTCMonth() === month - 1 ? date.getTime() : NaN;
}

function dayIn(text: string): Time['readings'] | undefined {
  const words = text.toLowerCase().replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s/, '');
  const parts = words
    .replace(/(?<=\d)(st|nd|rd|th)\b/, '')
    .split(/[\s,./-]+/)
    .filter(Boolean);
  const named = parts.findIndex((part) => MONTHS.includes(part.slice(0, 3)));
  if (parts.length !== 3 || parts.some((part, at) => at !== named && !/^\d{1,4}$/.test(part)))
    return undefined;
  if (named < 0 && !NUMERIC_DATE.test(words)) return undefined;
  const [a, b, c] = parts.map((part, at) =>
    at === named ? MONTHS.indexOf(part.slice(0, 3)) + 1 : Number(part),
  ) as [number, number, number];
  const [dayFirst, monthFirst] = [dayAt(c, b, a), dayAt(c, a, b)];
  const only = (day: number): Time['readings'] => [day, day];
  if (a > 31) return only(dayAt(a, b, c));
  if (named === 0) return only(monthFirst);
  return named === 1 || words.includes('.') ? only(dayFirst) : [dayFirst, monthFirst];
}

function timeIn(cell: string): Time | undefined {
  if (cell.length > 60) return undefined;
  const found = CLOCK.exec(cell);
  // With no date before it, 3.10 is a number.
  const clock = found && (found.index > 0 || cell.includes(':')) ? found : undefined;
  const days = clock?.index === 0 ? [0, 0] : dayIn(cell.slice(0, clock?.index));
  if (!days || days.every(Number.isNaN)) return undefined;
  const [, hour = 0, minute = 0, second = 0, half, name, sign, ahead = 0, andMinutes = 0] =
    clock ?? [];
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const zone = sign
    ? (sign === '-' ? -1 : 1) * (+ahead + +andMinutes / 60)
    : ZONES[name?.toLowerCase() ?? ''];
  const since = ((hours - (zone ?? 0)) * 3600 + +minute * 60 + +second) * 1000;
  return {
    readings: [days[0] + since, days[1] + since],
    frame: `${clock?.index === 0} ${zone === undefined ? name : 'UTC'}`,
  };
}

export function isTime(cell: string): boolean {
  return timeIn(cell) !== undefined;
}

/** Numbers that order the times of one column. 02/03 is settled by the other cells, or asked for. */
export function readTimes(
  cells: readonly CellAtLine[],
  source: Source,
  { dates }: TableOptions,
): number[] {
  const times = cells.map(({ cell, line }) => ({
    ...(timeIn(cell) ??
      source.fail(`${quoted(cell)} is not a date or time; write it as 2026-03-01 09:30`, line)),
    fail: (reason: string): never => source.fail(`${quoted(cell)} ${reason}`, line),
  }));
  times
    .find(({ frame }) => frame !== times[0]!.frame)
    ?.fail(
      `cannot be compared with ${quoted(cells[0]!.cell)}; give both a date, and a zone such as +01:00 or none`,
    );
  const asked = dates ? [dates === 'day-first' ? 0 : 1] : [0, 1];
  const [one, other] = asked
    .map((way) => times.map(({ readings }) => readings[way]!))
    .filter((moments) => !moments.some(Number.isNaN));
  if (!one) {
    const odd = times.find(({ readings }) => Number.isNaN(readings[asked[0]!]))!;
    return odd.fail('has its day and month the other way round; write it as 2026-03-01');
  }
  if (!other) return one;
  const order = [...one.keys()].sort((a, b) => one[a]! - one[b]!);
  const swapped = order.find((at, place) => place > 0 && other[at]! < other[order[place - 1]!]!);
  return swapped === undefined
    ? one
    : times[swapped]!.fail(
        'may have its day or its month first; give --dates day-first or --dates month-first',
      );
}

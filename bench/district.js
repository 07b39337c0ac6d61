// What a school district would run, as whole commands on a CSV file.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../dist/market/chance/random.js';
import { bluffbox, report, short } from './support.js';

const SCHOOLS = 1000;
const folder = mkdtempSync(join(tmpdir(), 'bluffbox-bench-'));

/** The first schools are the most popular, and there are as many places as pupils. */
function district(pupils, choices) {
  const random = new Random('district', pupils);
  const rows = Array.from({ length: pupils }, (_, at) => {
    const list = new Set();
    while (list.size < choices) list.add(`school-${Math.floor(SCHOOLS * random.next() ** 1.5)}`);
    return [`pupil-${at}`, pupils - at, ...list];
  });
  const header = [
    'name',
    'grade',
    ...Array.from({ length: choices }, (_, at) => `choice ${at + 1}`),
  ];
  const file = join(folder, `${pupils}.csv`);
  writeFileSync(file, [header, ...rows].join('\n'));
  return [file, '--supply', String(pupils / SCHOOLS), '--priority', 'grade:high'];
}

try {
  const [small, large] = [10_000, 100_000].map((pupils) =>
    bluffbox('allocate', ...district(pupils, 12)),
  );
  report('deferred acceptance, 100,000 lists of 12 against 10,000', large.seconds / small.seconds, {
    atMost: 15,
    unit: 'x',
    detail: `${short(large.seconds)} s and ${short(large.peak)} GB`,
  });
  const audit = bluffbox(
    'audit',
    ...district(10_000, 5),
    '-m',
    'boston',
    '--workers',
    '1',
    '--json',
  );
  const { gainers, estimatedGainers, coverage } = JSON.parse(audit.stdout);
  report('pupils of 10,000 who were shown to gain under boston', gainers, {
    atLeast: 1,
    detail: `${short(audit.seconds)} s; ${JSON.stringify({ coverage, estimatedGainers })}`,
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}

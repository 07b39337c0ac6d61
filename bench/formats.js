// How `allocate` on a CATS file grows with its size, from the command's start to its end.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../dist/market/chance/random.js';
import { bluffbox, race, report, short } from './support.js';

const GOODS = 10_000;
const TURNS = 3;

function catsText(bids, perBidder) {
  const random = new Random('bench', bids);
  const rows = Array.from({ length: bids }, (_, id) => {
    const goods = random.subset(GOODS, random.between(1, 10));
    const dummy = perBidder > 1 ? [GOODS + Math.floor(id / perBidder)] : [];
    const price = (goods.length * (1 + 99 * random.next())).toFixed(3);
    return [id, price, ...goods, ...dummy, '#'].join('\t');
  });
  return `goods ${GOODS}\nbids ${bids}\n\n${rows.join('\n')}\n`;
}

const folder = mkdtempSync(join(tmpdir(), 'bluffbox-bench-'));
try {
  for (const [shape, perBidder] of [
    ['five bids a bidder', 5],
    ['one bid a bidder', 1],
  ]) {
    let peak = 0;
    const works = [100_000, 1_000_000].map((bids) => {
      const file = join(folder, `${bids}.txt`);
      writeFileSync(file, catsText(bids, perBidder));
      return () => (peak = Math.max(peak, bluffbox('allocate', file).peak));
    });
    const [small, large] = race(works, TURNS);
    report(`allocate, 1,000,000 CATS bids against 100,000, ${shape}`, large / small, {
      atMost: 20,
      unit: 'x',
      detail: `${short(large)} s against ${short(small)} s`,
    });
    report('  its peak memory', peak, { atMost: 1.5, unit: ' GB' });
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

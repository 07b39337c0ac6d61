import type { Bids } from '../../market/model/bids.js';
import type { Misreport } from '../../market/model/deviation.js';

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function hashNumber(hash: number, value: number): number {
  double[0] = value;
  return mix(mix(hash, halves[0]!), halves[1]!);
}

/** Tells declarations apart far faster than a string would. A collision only skips a lie. */
export function hashBids(bids: Bids, seed = 1): number {
  let hash = mix(seed, bids.length);
  for (const { goods, units, value } of bids) {
    hash = hashNumber(hash, value);
    for (const good of goods) hash = mix(hash, good + 1);
    if (units) for (const count of units) hash = mix(hash, -count);
  }
  return hash;
}

export function hashMembers(members: readonly Misreport[]): number {
  return members.reduce((hash, { bidder, lie }) => hashBids(lie, hashNumber(hash, bidder)), 1);
}

// The search proposes any real values. Rounded to the grid, they are choices of the finite game.
import { nearlyEqual, type Bids } from '../market/model/bids.js';

/** `values` ascend. A value just beside one of them is aimed past a tie, so it goes on to the next. */
export function gridValueFor(value: number, values: readonly number[]): number {
  let [low, high] = [0, values.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle]! <= value) low = middle;
    else high = middle;
  }
  const [below, above] = [values[low]!, values[high]!];
  if (value <= below) return below;
  if (value >= above) return above;
  if (nearlyEqual(value, below)) return above;
  if (nearlyEqual(value, above)) return below;
  return value - below <= above - value ? below : above;
}

export function onGrid(bids: Bids, values: readonly number[]): Bids {
  return bids.map((bid) => ({ ...bid, value: gridValueFor(bid.value, values) }));
}

// Any kind of market, with a form that limits what may be declared.
import { powerOfTwoAbove, type Market } from '../market/model/auction.js';
import { bestFirst, monotone, range, type Bids } from '../market/model/bids.js';
import { bundleSize, valued } from '../market/model/bundles.js';
import { knownBundles, typeSpaceOf, type DeclarationSpace } from '../market/model/declarations.js';
import { scaled } from '../market/model/edits.js';
import {
  breachOf,
  formPartText,
  honestUnder,
  pointsOf,
  scoresFor,
  type Form,
} from '../market/model/form.js';
import type { DeclarationGrid, MarketKind } from './kind.js';

// A larger grid is not filtered by the form in advance, since it will be refused or only sampled.
const LARGEST_SIFTED_GRID = 500_000;

/** Under a required length she adds goods that she is unlikely to get, each below all that she wants. */
function padded(bids: Bids, space: DeclarationSpace, fewest: number): Bids {
  const { form, contested, quantities } = space;
  const isListed = (good: number): boolean =>
    bids.some(({ goods }) => goods.length === 1 && goods[0] === good);
  const lacking = fewest - bids.length;
  const singles = contested!.filter((good) => !isListed(good));
  const spare =
    knownBundles(space) ??
    singles
      .slice(0, lacking)
      .map((good) => (quantities ? { goods: [good], units: [1] } : { goods: [good] }));
  const least = bids.at(-1)!.value;
  return [
    ...bids,
    ...spare.map((set, at) => valued(set, form!.scale?.[0] ?? least / 1000 / (at + 1))),
  ];
}

function onScale(bids: Bids, scale: readonly number[], most = Infinity): Bids {
  const allowed = scale.filter((step) => step <= most);
  const nearest = (value: number): number =>
    allowed.reduce(
      (best, step) => (Math.abs(step - value) < Math.abs(best - value) ? step : best),
      allowed[0] ?? 0,
    );
  return bids.map((bid) => valued(bid, nearest(bid.value)));
}

function withValuesOf({ scale, points = Infinity }: Form, bids: Bids): Bids {
  const shrunk = pointsOf(bids) > points ? scaled(bids, points / pointsOf(bids)) : bids;
  if (!scale) return shrunk;
  // Best first, each takes what leaves the least of the scale for the rest.
  let left = points;
  return shrunk.map((bid, at) => {
    const [fitted] = onScale([bid], scale, left - (shrunk.length - at - 1) * scale[0]!);
    left -= fitted!.value;
    return fitted!;
  });
}

export function withForm(kind: MarketKind): MarketKind {
  /** Empty if nothing like it fits. */
  function legalise(draft: Bids, space: DeclarationSpace): Bids {
    const form = space.form!;
    const [fewest = 0] = form.length ?? [];
    let bids = kind.legalise(
      form.singles ? draft.filter((bid) => bundleSize(bid) === 1) : draft,
      space,
    );
    if (bids.length === 0) return bids;
    if (bids.length < fewest)
      bids = kind.legalise(padded(bids, space, fewest), space).slice(0, fewest);
    if (kind.chooses.values) bids = kind.legalise(withValuesOf(form, bids), space);
    return breachOf(form, bids) ? [] : bids;
  }

  const grids = new Map<string, DeclarationGrid>();
  function declarations(space: DeclarationSpace, usual: readonly number[]): DeclarationGrid {
    const form = space.form!;
    const sets =
      form.singles && kind.chooses.bundles
        ? range(space.goodCount).map((good) => [good])
        : undefined;
    const values = form.scale ?? usual;
    const all = kind.declarations({ ...space, knownSets: space.knownSets ?? sets }, values);
    if (all.size > LARGEST_SIFTED_GRID)
      return { size: all.size, at: (index) => legalise(all.at(index), space) };
    const key = JSON.stringify([space, values]);
    if (!grids.has(key)) {
      if (grids.size > 64) grids.clear();
      const fitting = range(all.size).filter((index) => !breachOf(form, all.at(index)));
      grids.set(key, { size: fitting.length, at: (index) => all.at(fitting[index]!) });
    }
    return grids.get(key)!;
  }

  return {
    ...kind,
    legalise,
    declarations,
    objectionTo(bids, space) {
      const breach = breachOf(space.form!, bids);
      return breach
        ? `it does not keep to the form (${formPartText(space.form!, breach)})`
        : kind.objectionTo(bids, space);
    },
    isType: (bids, market, bidder) =>
      kind.isType(bids, market, bidder) && !breachOf(market.form!, honestUnder(market.form, bids)),
    drawMarket(draw) {
      const { market: free, drawValue } = kind.drawMarket(draw);
      const form = draw.domain.form!;
      const market: Market = {
        ...free,
        form,
        scores: free.scores && scoresFor(form, free.scores),
        maxBids: Math.max(free.maxBids, form.length?.[0] ?? 0),
        valueBound:
          form.scale || form.points
            ? powerOfTwoAbove(free.maxBids * (form.scale?.at(-1) ?? form.points!))
            : free.valueBound,
      };
      const bids = market.bids.map((drawn, bidder) => {
        const spread = form.scale
          ? drawn.map((bid) => valued(bid, draw.random.pick(form.scale!)))
          : drawn;
        // A true list may be longer than the form.
        const length = form.length && ([form.length[0], Infinity] as const);
        const contested = draw.random.shuffled(range(market.supply.length));
        const space = { ...typeSpaceOf(market, bidder), form: { ...form, length }, contested };
        const type = legalise(bestFirst(monotone(legalise(spread, space))), space);
        return kind.isType(type, market, bidder) ? type : [];
      });
      return { market: { ...market, bids }, drawValue };
    },
  };
}

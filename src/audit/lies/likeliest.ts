import type { Lie } from '../../kinds/lies/catalogue.js';
import { kindOf, legalise } from '../../kinds/registry.js';
import { honestOf, type Market } from '../../market/model/auction.js';
import type { Bid } from '../../market/model/bids.js';
import { unionOf, valued } from '../../market/model/bundles.js';
import { declarationSpaceOf } from '../../market/model/declarations.js';
import { revalued, scaled, without } from '../../market/model/edits.js';
import type { Form } from '../../market/model/form.js';
import { isNew } from '../../market/model/lists.js';
import type { Valuation } from '../../market/model/valuation.js';
import type { VerifierSettings } from '../../market/scenario/scenario.js';
import { hashBids } from './hash.js';

const MOST_TARGETS = 32;

/**
 * The few lies that go straight for what she would rather have than `award`, under any rule. Some
 * coincide where only the order of her list counts.
 */
export function likeliestLies(
  market: Market,
  bidder: number,
  valuation: Valuation,
  award: Bid | null,
  { tolerance = 0, noise = 0 }: VerifierSettings,
): Lie[] {
  const { type } = valuation;
  const kind = kindOf(market);
  const worth = valuation.worth(award);
  const missed = type
    .filter((bid) => valuation.worth(unionOf([award, bid])) > worth)
    .slice(0, MOST_TARGETS);
  const [overwhelming, negligible] = [2 * market.valueBound, 1e-3];
  const [raising, lowering] = kind.chooses.values
    ? (['overbid', 'underbid'] as const)
    : (['reorder', 'reorder'] as const);
  const playedDown = (bid: Bid): Bid =>
    missed.includes(bid) ? bid : valued(bid, bid.value * negligible);
  const each = (lie: (bid: Bid, index: number) => Lie): Lie[] =>
    missed.map((bid) => lie(bid, type.indexOf(bid)));

  const drafts: Lie[] = [
    { kind: 'hide', bids: missed },
    ...each((_, index) => ({ kind: raising, bids: revalued(type, index, overwhelming) })),
    ...each((bid) => ({ kind: 'single-minded', bids: [bid] })),
    { kind: 'hide', bids: without(type, 0) },
    { kind: lowering, bids: type.map(playedDown) },
    ...each(({ value }, index) => ({
      kind: lowering,
      bids: revalued(scaled(type, negligible), index, value),
    })),
    ...each((bid) => ({ kind: 'combination', bids: [valued(bid, overwhelming)] })),
    // The boldest claims that no inspection would fault.
    { kind: 'boundary', bids: scaled(type, (1 + tolerance) * (1 - noise)) },
    { kind: raising, bids: scaled(type, 2) },
    { kind: lowering, bids: scaled(type, 0.5) },
  ];
  const seen = new Set([hashBids(honestOf(market, bidder)), hashBids([])]);
  function within(form: Form | undefined, lies: readonly Lie[]): Lie[] {
    const space = declarationSpaceOf(market, bidder, form);
    return lies
      .map((draft) => ({ kind: draft.kind, bids: legalise(draft.bids, space) }))
      .filter(({ bids }) => isNew(seen, hashBids(bids)));
  }
  // Lies that look like people's own lists come first. Of the others, only the two boldest are kept.
  const { form, usualForm } = market;
  const boldest = drafts.slice(0, kind.chooses.values ? 2 : 1);
  if (!usualForm) return within(form, drafts);
  return [
    ...within(usualForm, drafts.slice(0, 1 + missed.length)),
    ...within(form, boldest),
    ...within(usualForm, drafts),
  ];
}

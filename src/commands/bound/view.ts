import { awardedBids } from '../../market/model/auction.js';
import { bestFirst } from '../../market/model/bids.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import type { NamedBid } from '../../market/validation/fields.js';
import { namedBid } from '../../market/validation/named-bids.js';
import { declarationText } from '../../report/rounds.js';
import { counted, figure, percent, printable, setText, verifierText } from '../../report/text.js';
import { paragraph, table, type View } from '../../report/view.js';
import type { Bound } from '../../theory/bound/bound.js';
import type { RuleClass } from '../../theory/bound/profiles.js';
import { expelsSurely } from '../../verifier/verifier.js';

interface RuleRow {
  /** For each bidder, the number of her type, from 1. */
  readonly types: readonly number[];
  readonly optimum: number;
  readonly ratio: number;
  readonly lottery: readonly {
    readonly chance: number;
    readonly awards: readonly (NamedBid & { readonly bidder: string })[];
  }[];
}

export interface BoundResult {
  readonly class: RuleClass;
  readonly ratio: number;
  /** Lies that could be exposed were left free, so a truthful rule may have to do worse. */
  readonly lowerBound: boolean;
  readonly rule: readonly RuleRow[];
}

export function boundResult(
  { ratio, profiles, table: lots, ratios }: Bound,
  ruleClass: RuleClass,
): BoundResult {
  const rule = profiles.map(({ types, market, optimum }, at) => ({
    types: types.map((type) => type + 1),
    optimum,
    ratio: ratios[at]!,
    lottery: lots[at]!.map(({ chance, awards }) => ({
      chance,
      awards: awardedBids(market, awards).flatMap((bid, bidder) =>
        bid ? [{ bidder: market.bidderNames[bidder]!, ...namedBid(bid, market.goodNames) }] : [],
      ),
    })),
  }));
  return { class: ruleClass, ratio, lowerBound: ruleClass === 'expectation', rule };
}

const CLASS_WORDS: Readonly<Record<RuleClass, string>> = {
  deterministic: 'deterministic truthful rule',
  universal: 'universally truthful rule',
  expectation: 'rule that is truthful in expectation',
};

export function boundView(scenario: Scenario, result: BoundResult): View {
  const types = scenario.bidders.flatMap(({ name, types: own }) =>
    own.map((type, at) => [
      at === 0 ? name : '',
      String(at + 1),
      declarationText(bestFirst(type), scenario),
    ]),
  );
  const rows = result.rule.flatMap(({ types: profile, optimum, ratio, lottery }) =>
    lottery.map(({ chance, awards }, at) => [
      ...(at === 0 ? [profile.join(' '), figure(optimum), ratio.toFixed(6)] : ['', '', '']),
      percent(chance),
      awards.map(({ bidder, goods, units }) => `${bidder} ${setText(goods, units)}`).join(', ') ||
        'nothing',
    ]),
  );
  const freed =
    expelsSurely(scenario.verifier) &&
    'Only lies that no outcome could expose were constrained, so the rule below may allow others.';
  return [
    `${printable(scenario.name)} · ${counted(result.rule.length, 'type profile')} · ${verifierText(scenario.verifier)}`,
    paragraph(
      `No ${CLASS_WORDS[result.class]} has a ratio below ${result.ratio.toFixed(6)} on this family.`,
      result.lowerBound ? 'This is a lower bound.' : 'The rule below reaches it.',
      result.lowerBound && freed,
    ),
    table(['bidder', '>type', 'bids'], types),
    table(['types', '>optimum', '>ratio', '>chance', 'awards'], rows),
    'The rule’s supply, truthfulness and ratio were re-checked without the solver.',
  ];
}

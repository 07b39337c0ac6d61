// The rules of a decision table: their order, and which of them matter.
import type { Market } from '../../../market/model/auction.js';
import type { Mechanism } from '../../../mechanisms/mechanism.js';
import { isBuiltIn } from '../../../mechanisms/registry.js';
import { prospectsOf, type TruthfulProspects } from '../../../tasks/play/prospects.js';
import type { AuditedRule } from '../../audit/plan.js';
import type { ComparedRule } from '../document.js';
import { allocateAlike } from './effects.js';

/** A rule serves few if both its winners and its welfare are below this share of the best. */
const FEW = 0.6;

export interface Contender {
  readonly rule: AuditedRule;
  readonly row: ComparedRule;
  readonly prospects: TruthfulProspects;
  readonly servesFew: boolean;
  /** On rankings, many rules for other kinds allocate as another rule does. This is its name. */
  readonly twin?: string;
}

/** A user's rule may be called what a built-in one is. */
export function distinctNames(mechanisms: readonly Mechanism[]): string[] {
  const taken = new Set(mechanisms.filter(isBuiltIn).map(({ name }) => name));
  return mechanisms.map((mechanism) => {
    if (isBuiltIn(mechanism)) return mechanism.name;
    let { name } = mechanism;
    for (let copy = 1; taken.has(name); copy++)
      name = `${mechanism.name} (yours${copy > 1 ? ` ${copy}` : ''})`;
    taken.add(name);
    return name;
  });
}

/** The named rules come first, in their order, and the rest keep that of `rows`. */
export function contendersIn(
  market: Market,
  rows: readonly ComparedRule[],
  ruleOf: (row: ComparedRule) => AuditedRule,
  named: readonly Mechanism[],
  seed: number,
): Contender[] {
  const mostWinners = Math.max(...rows.map((row) => row.winners));
  const mostWelfare = Math.max(...rows.map((row) => row.expectedWelfare.value));
  const ownKind = market.wants ? 'courses' : 'matching';
  const all = rows
    .map((row) => {
      const rule = ruleOf(row);
      const place = [...named, rule.mechanism].indexOf(rule.mechanism);
      const isNamed = place < named.length;
      const isFew =
        row.winners < FEW * mostWinners && row.expectedWelfare.value < FEW * mostWelfare;
      const isMain = isNamed || !market.scores || rule.mechanism.kind === ownKind;
      const prospects = prospectsOf(market, rule.mechanism, seed);
      return { rule, row, place, isMain, prospects, servesFew: isFew && !isNamed };
    })
    .sort((a, b) => a.place - b.place);
  const mainFirst = all.toSorted((a, b) => Number(b.isMain) - Number(a.isMain));
  return all.map((each) => {
    const twin = mainFirst.find(({ prospects }) => allocateAlike(prospects, each.prospects));
    return { ...each, twin: each.isMain || twin === each ? undefined : twin?.row.name };
  });
}

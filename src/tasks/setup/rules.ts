import type { Auction } from '../../market/model/auction.js';
import { hasPriorities } from '../../market/model/priorities.js';
import { anyWantsSeveral, hasMinimums } from '../../market/model/terms.js';
import { marketOf } from '../../market/scenario/family.js';
import type { Rules, Scenario } from '../../market/scenario/scenario.js';
import { InputError, inWords, quoted } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { ignoresPriorities, isBuiltIn, mechanisms } from '../../mechanisms/registry.js';
import { deferredAcceptance } from '../../mechanisms/rules/deferred-acceptance.js';
import { referenceTo, type RuleSource } from '../../plugins/rule.js';

/** The rule that a file names, which is never a user's code. */
export function ruleNamedIn({ mechanism }: Pick<Rules, 'mechanism'>, file?: string): RuleSource {
  if (typeof mechanism === 'string') return { kind: 'built-in', name: mechanism };
  throw new InputError(
    `this was made with the external rule ${quoted(mechanism.external)}, and opening a file never ` +
      'runs code; name the rule with --mechanism or --mechanism-command',
    { file },
  );
}

/** Why the rule cannot run under these rules or, given a whole scenario, on its market. */
export function unmetRequirement(
  mechanism: Mechanism,
  game: Pick<Rules, 'knowledge'> | Scenario,
): string | undefined {
  if (mechanism.requires?.knowledge === 'known' && game.knowledge !== 'known') {
    return 'it needs public sets (--knowledge known)';
  }
  return 'bidders' in game ? refusalOf(mechanism, marketOf(game)) : undefined;
}

/** Names the built-in rules without memory that could stand in. */
function ableRules(can: (rule: Mechanism) => unknown): string {
  const names = mechanisms.filter((rule) => !rule.remember && can(rule)).map(({ name }) => name);
  return inWords(names, Infinity);
}

/** Why the rule cannot run on this market of true types. A user's rule is trusted to read `units`. */
export function refusalOf(mechanism: Mechanism, market: Auction): string | undefined {
  const builtIn = isBuiltIn(mechanism);
  if (market.quantities && builtIn && !mechanism.supports?.quantities) {
    return `it cannot count quantities; ${ableRules(({ supports }) => supports?.quantities)} can`;
  }
  if (!mechanism.allocateSeveral && anyWantsSeveral(market)) {
    const advice = builtIn
      ? `${ableRules((rule) => 'allocateSeveral' in rule)} can`
      : 'give it allocateSeveral(auction, coins), which returns a list of indices for each bidder';
    return `it awards one bid to each bidder, and cannot give several goods to those with "wants"; ${advice}`;
  }
  const unkept = builtIn && termUnkeptBy(mechanism, market);
  return unkept
    ? `it cannot keep ${unkept}; ${whoKeepsTerms(mechanism, market)}`
    : mechanism.refusal?.(market);
}

function termUnkeptBy(rule: Mechanism, market: Auction): string | undefined {
  if (market.reserves && !rule.supports?.reserves) return 'reserves';
  return hasMinimums(market) && !rule.keepsMinimums?.(market) ? 'minimums' : undefined;
}

function whoKeepsTerms(asked: Mechanism, market: Auction): string {
  const able = ableRules((rule) => !termUnkeptBy(rule, market) && !refusalOf(rule, market));
  if (!able)
    return hasMinimums(market)
      ? 'no built-in rule keeps reserves together with minimums, so drop one of them'
      : `only deferred-acceptance can, and here ${refusalOf(deferredAcceptance, market)}`;
  const withFill = !termUnkeptBy(asked, { ...market, fill: true })
    ? `, and so can ${asked.name} with --fill`
    : '';
  return `${able} can${withFill}`;
}

/** Might one call take long enough for somebody to press Ctrl-C? */
export function mayBlock(mechanism: Mechanism): boolean {
  return !isBuiltIn(mechanism) || mechanism.requires?.solver === true;
}

/** The same rules, played under this mechanism. */
export function withMechanism<T extends Rules>(rules: T, mechanism: Mechanism): T {
  const unmet = unmetRequirement(mechanism, rules);
  if (unmet) throw new InputError(`cannot run ${mechanism.name}: ${unmet}`);
  const notion = mechanism.nondeterministic ? 'expectation' : rules.notion;
  return { ...rules, notion, mechanism: referenceTo(mechanism) };
}

/** So that nobody thinks that the priorities in her file counted for more than they did. */
export function ignoredTermsText(mechanism: Mechanism, scenario: Scenario): string | undefined {
  if (!hasPriorities(scenario) || !isBuiltIn(mechanism) || mechanism.supports?.priorities)
    return undefined;
  const market = marketOf(scenario);
  const isIgnored = ignoresPriorities(mechanism, market);
  if (!isIgnored && mechanism.claims?.priority === 'bidders') return undefined;
  const others = mechanisms
    .filter((rule) => !ignoresPriorities(rule, market) && !refusalOf(rule, market))
    .filter((rule) => rule.supports?.priorities ?? rule.claims.priority === 'bidders')
    .map(({ name }) => name);
  const use = isIgnored
    ? 'ignores the priorities'
    : 'uses the priorities only where the order of the bidders decides, as in a tie';
  const instead =
    others.length > 0
      ? `${inWords(others)} can go by them`
      : 'no built-in rule can follow them here';
  return `${mechanism.name} ${use}; ${instead}`;
}

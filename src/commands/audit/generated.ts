// Which markets to generate for a rule, and under which rules they are played.
import type { Domain, Span } from '../../kinds/generation/domain.js';
import { kindFor, kindNamed } from '../../kinds/registry.js';
import { Random } from '../../market/chance/random.js';
import { DEFAULT_RULES, type Rules } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { withOverrides, type RuleOverrides } from '../../tasks/setup/load.js';
import { refusalOf, withMechanism } from '../../tasks/setup/rules.js';
import {
  DOMAIN,
  FORM,
  MAX_BIDS,
  SUPPLY_RANGE,
  formWith,
  type OptionsOf,
} from '../../tasks/setup/settings.js';

export const NARROWING = { ...DOMAIN, ...MAX_BIDS, ...SUPPLY_RANGE, ...FORM };

export type DomainOptions = OptionsOf<typeof NARROWING>;

const USUAL_GROUPS = 3;
// Enough to meet any common market of a domain that the rule would refuse.
const TRIAL_MARKETS = 32;

export function domainOf(options: DomainOptions, rules: Rules, usual: Domain): Domain {
  const span = (ends: number | Span): Span => (typeof ends === 'number' ? [ends, ends] : ends);
  const form = formWith(undefined, options);
  const [fewest, most] = form?.length ?? [1, 0];
  const goods = span(
    options.goods ?? [Math.max(usual.goods[0], fewest), Math.max(usual.goods[1], most + 1)],
  );
  if (rules.declarations === 'rankings' && (form?.scale ?? form?.points))
    throw new InputError(
      'a ranking has no values of its own, so --scale and --points cannot go with it',
    );
  return {
    bidders: span(options.bidders ?? usual.bidders),
    goods,
    supply: span(options.supply ?? usual.supply),
    // Some true lists must be too long for the form, since that is what makes a cap bite.
    maxBids: options.maxBids ?? Math.max(usual.maxBids, most + 1),
    maxSetSize: Math.min(goods[1], options.maxSetSize ?? usual.maxSetSize),
    values: options.values,
    knowledge: rules.knowledge,
    declarations: rules.declarations,
    ...(form && { form }),
  };
}

/** A rule gets what it is made for, such as public sets, unless the user says otherwise. */
export function generatedRules(
  mechanism: Mechanism,
  options: RuleOverrides & Pick<DomainOptions, 'kind'>,
): Rules {
  const kind = options.kind ?? mechanism.kind ?? 'auction';
  const usual: Rules = {
    ...DEFAULT_RULES,
    ...kindNamed(kind).rules,
    knowledge: mechanism.requires?.knowledge ?? DEFAULT_RULES.knowledge,
    notion: mechanism.chances ? 'expectation' : DEFAULT_RULES.notion,
  };
  const rules = withMechanism(withOverrides(usual, options), mechanism);
  const { chooses } = kindNamed(kind, 'unknown', rules.declarations);
  if (kind !== 'auction' && chooses.values !== (rules.declarations === 'bids')) {
    throw new InputError(
      `in markets of the kind ${kind}, declarations are ${usual.declarations}; for others use --kind auction`,
    );
  }
  return rules;
}

export function refuseUnsuited(mechanism: Mechanism, domain: Domain): void {
  if (!mechanism.refusal && !domain.kind) return;
  const draw = { domain, reach: 1, mayRepeat: true, random: new Random('trial') };
  for (let trial = 0; trial < TRIAL_MARKETS; trial++) {
    const reason = refusalOf(mechanism, kindFor(domain).drawMarket(draw).market);
    if (reason) throw new InputError(`cannot run ${mechanism.name} on these markets: ${reason}`);
  }
}

/** A grid has no groups. */
export function generatedGame(
  mechanism: Mechanism,
  options: RuleOverrides & DomainOptions,
  usual: Domain,
  isGrid = false,
): { rules: Rules; domain: Domain } {
  const rules = generatedRules(mechanism, options);
  const kind = options.kind ?? mechanism.kind ?? 'auction';
  const mayHaveGroups = kind === 'matching' && !isGrid;
  if (options.maxGroups && !mayHaveGroups) {
    throw new InputError('groups are generated only with --kind matching, and never in a grid');
  }
  const maxGroups =
    options.maxGroups ?? (mayHaveGroups && mechanism.supports?.groups ? USUAL_GROUPS : 0);
  const domain: Domain = {
    ...domainOf(options, rules, {
      ...usual,
      ...kindNamed(kind).usualDomain?.(isGrid),
      ...mechanism.sizes,
    }),
    ...(kind !== 'auction' && { kind }),
    ...(maxGroups > 0 && { maxGroups }),
  };
  refuseUnsuited(mechanism, domain);
  return { rules, domain };
}

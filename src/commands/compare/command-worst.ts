import type { GameFlags } from '../../cli/flags.js';
import { domainIn, oneRule, openMarket, refuseFlags, type DomainFlags } from '../../cli/inputs.js';
import { deliver, tell } from '../../cli/io.js';
import { showProgress } from '../../cli/progress.js';
import { rulesSettings } from '../../formats/settings.js';
import { hasPriorities } from '../../market/model/priorities.js';
import { isWhollyOpen } from '../../market/placing/open-part.js';
import { marketOf } from '../../market/scenario/family.js';
import { DEFAULT_RULES } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import { scenarioText } from '../../report/market.js';
import { counted } from '../../report/text.js';
import { saveAsNew } from '../../tasks/records/new-file.js';
import { refuseMemory, someMarketIn } from '../../tasks/setup/memory.js';
import { withMechanism } from '../../tasks/setup/rules.js';
import { DOMAIN } from '../../tasks/setup/settings.js';
import { domainOf, generatedRules, refuseUnsuited } from '../audit/generated.js';
import type { Comparisons } from './document.js';
import { WORST_CASE_DOMAIN, findWorstCase } from './worst.js';

export interface WorstFlags extends GameFlags, DomainFlags {
  readonly save?: string;
  readonly budget?: number;
  readonly time?: number;
}

/** With a market, the climb starts there and keeps to its size. */
export async function worstCase(
  [file, ...more]: readonly string[],
  flags: WorstFlags,
): Promise<Comparisons> {
  if (more.length > 0) throw new InputError('--worst starts from one market, or from none');
  if (file !== undefined) refuseFlags(flags, Object.keys(DOMAIN), 'cannot go with a market');
  const scenario = file === undefined ? undefined : await openMarket(file, flags);
  const rule = await oneRule(flags, scenario ?? DEFAULT_RULES, file);
  const rules = {
    ...(scenario
      ? withMechanism(scenario, rule.mechanism)
      : generatedRules(rule.mechanism, { ...flags, kind: 'auction' })),
    declarations: 'bids' as const,
  };
  const start = scenario && marketOf(scenario);
  const sizes = start
    ? {
        bidders: [1, start.bids.length] as const,
        goods: start.supply.length,
        supply: [Math.min(...start.supply), Math.max(...start.supply)] as const,
        maxBids: start.maxBids,
        maxSetSize: start.maxSetSize,
      }
    : domainIn(flags);
  const domain = domainOf(sizes, rules, WORST_CASE_DOMAIN);
  if (
    start &&
    (start.groups || hasPriorities(start) || !isWhollyOpen(start) || start.supply.includes(0))
  ) {
    throw new InputError(
      '--worst cannot start from a market with priorities, groups or closed goods, or with minimums, bars or other such terms',
      { file },
    );
  }
  refuseUnsuited(rule.mechanism, domain);
  refuseMemory(rule.mechanism, () => start ?? someMarketIn({ domain }));
  const { budget, time } = flags;
  showProgress('trying the first market');
  const result = findWorstCase(rule, {
    rules,
    domain,
    start,
    budget,
    milliseconds: time && time * 1000,
    interruptible: true,
    onMarket: (tried) => showProgress(() => `${counted(tried, 'market')} tried`),
  });
  if (result.worst) {
    const text = scenarioText(result.worst.scenario, flags.save);
    if (flags.save === undefined) tell(`wrote ${saveAsNew('bluffbox-worst', text)}`);
    else deliver(text, flags.save);
  }
  return { settings: { ...rulesSettings(rules), domain, budget, time }, markets: [], ...result };
}

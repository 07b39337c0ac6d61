// Before a given market is searched, the rule is run on the truth to see who is open.
import type { SearchEnd } from '../../audit/conclusion.js';
import { ENOUGH_BIDDERS } from '../../audit/coverage.js';
import type { Findings } from '../../audit/findings.js';
import { openBiddersIn } from '../../audit/open-bidders.js';
import { openToPlans } from '../../audit/searches/plans/search.js';
import { sizeOf, type OpenBidder } from '../../audit/searches/search.js';
import { sum } from '../../market/model/bids.js';
import { inBatch } from '../../plugins/guard.js';
import type { CampaignOptions } from '../../tasks/campaign/definition.js';
import { slownessOf } from '../../tasks/setup/slowness.js';
import { overRoundsIfMemory } from './over-rounds.js';
import type { PreparedAudit } from './plan.js';
import { runWithin } from './setbacks.js';

// Once a lie has paid, counting who else can gain may have the rule read this many bids in all.
const ESTIMATE_WORK = 150_000_000;
// A plan also has a memory to copy and compare, and takes more runs to confirm.
const ESTIMATE_WORK_OF_PLANS = ESTIMATE_WORK / 3;

/** Undefined in generated markets. Unless it `asksRule`, nobody is ruled out. */
function openBiddersOf({ plan, rule }: PreparedAudit, asksRule: boolean): OpenBidder[] | undefined {
  const { scope } = plan;
  if (!('market' in scope)) return undefined;
  const { mechanism } = rule;
  const asked = asksRule ? mechanism : undefined;
  return inBatch(mechanism, () =>
    plan.rounds
      ? openToPlans(plan, plan.rounds, scope.market, asked)
      : openBiddersIn(plan, scope.market, asked),
  );
}

/** If the rule gives no answer in time, everybody counts as open. */
export function findOpenBidders(
  asked: PreparedAudit,
  { interruptible, checkpoint }: CampaignOptions<Findings> = {},
): Pick<SearchEnd, 'open' | 'cutShortBy'> & { readonly prepared: PreparedAudit } {
  // A rule with chance of its own might rule out other bidders when the checkpoint is resumed.
  const asksRule = checkpoint === undefined || !asked.rule.mechanism.nondeterministic;
  let prepared = asked;
  let open: OpenBidder[] | undefined;
  const limits = { milliseconds: asked.time && asked.time * 1000, interruptible };
  const cutShortBy = runWithin(limits, () => {
    prepared = overRoundsIfMemory(asked);
    open = openBiddersOf(prepared, asksRule);
  });
  return { prepared, cutShortBy, open: cutShortBy ? openBiddersOf(prepared, false) : open };
}

/** The audit, aimed at these bidders. A default budget grows to what a verdict needs. */
export function aimedAt(
  open: readonly OpenBidder[] | undefined,
  audit: PreparedAudit,
): PreparedAudit {
  const { plan, rule } = audit;
  const { scope, budget, countsRuns } = plan;
  if (!open || !('market' in scope) || plan.grid) return audit;
  if (!countsRuns) return { ...audit, plan: { ...plan, sample: { open } } };
  const searches = (plan.coalition ?? plan.falseNames) ? 2 : 1;
  const needed = searches * sum(open.slice(0, ENOUGH_BIDDERS).map(({ firstPass }) => firstPass));
  const work = plan.rounds ? ESTIMATE_WORK_OF_PLANS : ESTIMATE_WORK;
  const enoughRuns = Math.ceil(
    work / sizeOf(scope.market) / slownessOf(rule.mechanism, scope.market),
  );
  const sample = { open, enoughRuns };
  return { ...audit, plan: { ...plan, budget: Math.max(budget, needed), sample } };
}

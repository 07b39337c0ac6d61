// A checkpoint that 0.1.0 or 0.2.0 began carries on as it began, although defaults have changed since.
import { noFindings, totalOf, type Findings, type Suspect } from '../../audit/findings.js';
import { defaultBudget } from '../../audit/plan.js';
import type { AuditPlan } from '../../audit/searches/search.js';
import type { LieStakes } from '../../audit/temptations.js';
import type { Misreport } from '../../market/model/deviation.js';
import { DEFAULT_RULES, DEFAULT_VERIFIER, type Scenario } from '../../market/scenario/scenario.js';
import { beganEarlierWith } from '../../tasks/campaign/checkpoint.js';
import type { Progress } from '../../tasks/campaign/definition.js';
import { withOverrides, type RuleOverrides } from '../../tasks/setup/load.js';
import { withPatience } from '../../tasks/setup/patience.js';
import { canExpel, expelsSurely } from '../../verifier/verifier.js';
import { judged } from './convictions.js';
import type { PreparedAudit } from './plan.js';

/** The default budget of 0.1.0 for a rule that calls the solver, in a market that it cannot search. */
const RELEASED_SOLVER_SLOWNESS = 200;

interface Named extends RuleOverrides {
  readonly patience?: number;
  readonly mechanism?: readonly string[];
  readonly mechanismCommand?: readonly string[];
}

export type EarlierSettings = Pick<Named, 'mechanism' | 'verifier' | 'notion'>;

/** What the checkpoint began with, of the settings that neither the user nor her file names. */
export function earlierSettings(
  checkpoint: string,
  named: Named,
  market?: Scenario,
): EarlierSettings {
  const began = (parts: object): boolean => beganEarlierWith(checkpoint, parts);
  const { mechanism, notion } = DEFAULT_RULES;
  const usual = market ?? withOverrides(DEFAULT_RULES, named);
  const isVerifierOpen = !named.verifier && (market?.origin ?? named.declarations === 'rankings');
  const verifier = ([DEFAULT_VERIFIER.mode, 'none'] as const).find((mode) => {
    const rules = withPatience(withOverrides(DEFAULT_RULES, { ...named, verifier: mode }), named);
    return isVerifierOpen && mode !== usual.verifier.mode && began({ verifier: rules.verifier });
  });
  const isRuleOpen = market?.origin && !named.mechanism && !named.mechanismCommand;
  const hadOtherRule = isRuleOpen && usual.mechanism !== mechanism && began({ rule: [mechanism] });
  const wouldAverage = market?.leavesNotionOpen && (verifier ?? usual.verifier.mode) === 'none';
  return {
    ...(hadOtherRule && { mechanism: [mechanism as string] }),
    ...(verifier && { verifier }),
    ...(wouldAverage && began({ notion }) && { notion }),
  };
}

/** Earlier versions knew of no form, and took the bidders in the order of the rows. */
export function asFirstRead(market: Scenario, checkpoint: string): Scenario {
  const isEarlier = market.origin && beganEarlierWith(checkpoint, {});
  return isEarlier
    ? { ...market, form: undefined, showsForm: undefined, order: undefined }
    : market;
}

/** The audit with the budget and the shards that an earlier version gave it, if one began it. */
export function resumed(
  audit: PreparedAudit,
  checkpoint: string | undefined,
): PreparedAudit | undefined {
  if (checkpoint === undefined || !beganEarlierWith(checkpoint, {})) return undefined;
  const { scope, budget, countsRuns } = audit.plan;
  const budgets = countsRuns ? [budget, defaultBudget(scope, RELEASED_SOLVER_SLOWNESS)] : [budget];
  const plan = budgets
    .map((each): AuditPlan => ({
      ...audit.plan,
      budget: each,
      triesLargerMarkets: undefined,
      dictionary: undefined,
      passesGrow: undefined,
    }))
    .find((each) => beganEarlierWith(checkpoint, each));
  return plan ? { ...audit, plan } : audit;
}

/** Version 1 knew only lone liars, and called its suspects leads. */
type Lead = Misreport & Omit<Suspect, 'members'>;

function fromVersion1(stored: Findings & { leads?: Lead[]; temptation?: Lead }): Findings {
  const { leads = [], temptation, ...rest } = stored;
  const suspectOf = ({ bidder, lie, ...lead }: Lead): Suspect => ({
    ...lead,
    members: [{ bidder, lie }],
  });
  const temptations = temptation && [suspectOf(temptation)];
  return { ...rest, suspects: leads.map(suspectOf), temptations };
}

/** Version 2 called a lie's unchecked gain its lure. */
function fromVersion2(stored: Findings): Findings {
  const temptations = stored.temptations?.map(({ stakes, ...rest }) => {
    const { lure, ...others } = (stakes ?? {}) as LieStakes & { lure: number };
    return { ...rest, stakes: stakes && { ...others, uncheckedGain: lure } };
  });
  return { ...stored, temptations };
}

/** A lie that rested on how a tie was broken may no longer pay, and is then dropped. */
function judgedAfresh(findings: Findings, audit: PreparedAudit): Findings {
  const responses = findings.responses && { ...findings.responses };
  const suspects = findings.suspects.flatMap((suspect) => {
    const { gain, samples } = judged(suspect, audit, 'upgrade');
    // Samples that fail to show a gain do not show that there is none.
    if (samples) return suspect;
    if (gain === 0) delete responses?.[suspect.members[0]!.bidder];
    return gain > 0 ? { ...suspect, gain } : [];
  });
  return { ...findings, suspects, responses };
}

export function upgraded(
  audit: PreparedAudit,
  progress: Progress<Findings>,
  version: number,
  onNotice?: (message: string) => void,
): Progress<Findings> {
  const { scope, verifier } = audit.plan;
  const state = judgedAfresh(
    version === 1 ? fromVersion1(progress.state) : fromVersion2(progress.state),
    audit,
  );
  const { suspects } = state;
  // Those versions took any risk of a ban for ever to be infinitely bad, however rare the inspections.
  const wasTooTimid = canExpel(verifier) && !expelsSurely(verifier) && totalOf(state, 'caught') > 0;
  if (!wasTooTimid || ('domain' in scope && suspects.length > 0)) return { ...progress, state };
  onNotice?.(
    'this checkpoint ruled out every lie that risks a ban, but a rare inspection may be worth the risk; the lies that paid are kept, and the rest are tried again',
  );
  return { ...progress, shardsDone: 0, state: { ...noFindings(), suspects } };
}

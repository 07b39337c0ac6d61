// `tournament`, for a program.
import * as z from 'zod';
import type { Scenario } from '../../market/scenario/scenario.js';
import { positive, whole } from '../../market/validation/fields.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { mechanismNames } from '../../mechanisms/registry.js';
import { loadRule, ruleSource } from '../../plugins/rule.js';
import type { CampaignOptions } from '../../tasks/campaign/definition.js';
import { checkOptions } from '../../tasks/setup/settings.js';
import { value, type TournamentResult } from './document.js';
import {
  TOURNAMENT,
  prepareTournament,
  type PreparedTournament,
  type TournamentRequest,
} from './plan.js';
import { playTournament } from './tournament.js';

export interface TournamentOptions
  extends
    TournamentRequest,
    Pick<CampaignOptions<never>, 'workers' | 'queue' | 'checkpoint' | 'signal'> {
  /** Names, paths or your own objects (default: every built-in rule that suits the market). */
  readonly mechanisms?: readonly (string | Mechanism)[];
}

const WITHOUT_FLAGS = {
  mechanisms: z.array(z.unknown()),
  strategies: z.array(z.unknown()),
  strategyCommands: z.array(z.string()),
  vary: z.record(z.string(), z.union([z.string(), z.array(value)])),
  ruleTimeout: positive,
  workers: whole(1, 1024),
  queue: z.string(),
  checkpoint: z.string(),
  signal: z.instanceof(AbortSignal),
};

/** `ruleOf` checks a program's own object. */
export async function tournamentForProgram(
  market: Scenario,
  options: TournamentOptions,
  ruleOf: (mechanism: Mechanism) => PreparedTournament['rules'][number],
): Promise<TournamentResult> {
  checkOptions(options, TOURNAMENT, WITHOUT_FLAGS);
  const rules = [];
  for (const each of options.mechanisms ?? mechanismNames)
    rules.push(
      typeof each === 'string'
        ? await loadRule(ruleSource(each, options.ruleTimeout))
        : ruleOf(each),
    );
  return (await playTournament(await prepareTournament(market, rules, options), options)).result;
}

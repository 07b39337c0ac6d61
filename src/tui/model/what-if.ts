// The same seed and the same round, under another mechanism or verifier.
import { gainUnder } from '../../arena/totals.js';
import { nameOf, type Scenario, type VerifierMode } from '../../market/scenario/scenario.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn, loadBuiltIn, mechanisms } from '../../mechanisms/registry.js';
import { counted, figure } from '../../report/text.js';
import { withMechanism, unmetRequirement } from '../../tasks/setup/rules.js';
import type { Session } from './session.js';
import { hasSameRules } from './playable.js';

const NEXT_MODE: Record<VerifierMode, VerifierMode> = {
  'a-posteriori': 'none',
  none: 'strong',
  strong: 'a-posteriori',
};

const NEEDS_CODE = 'This log was made with a user’s own code, and opening a log never runs code.';

function lacksStrategies({ original: { log, scenario } }: Session): boolean {
  return log !== undefined && scenario.bidders.some(({ strategy }) => 'external' in strategy);
}

function standing({ scenario, moment: { totals, catchCount } }: Session): string {
  const gainers = totals.bidders.filter((total) => gainUnder(scenario.notion, total) > 0).length;
  return (
    `Before (${nameOf(scenario.mechanism)}, ${scenario.verifier.mode}): welfare ` +
    `${figure(totals.welfare, 5)}, ${counted(catchCount, 'catch', 'catches')}, ` +
    `lying paid for ${gainers}.`
  );
}

function switchTo(session: Session, scenario: Scenario, mechanism: Mechanism): void {
  const { original, playback } = session;
  const isOriginal = hasSameRules(scenario, original.scenario);
  const round = playback.destination;
  if (playback.round > 0) session.notice = standing(session);
  const log = isOriginal ? original.log : undefined;
  session.replay({ ...original, scenario, mechanism, log }, round);
}

export function chooseMechanism(session: Session): void {
  if (lacksStrategies(session)) return void (session.notice = NEEDS_CODE);
  const { scenario } = session.playable;
  const own = session.original.mechanism;
  const choices: Mechanism[] = [
    ...(own && !isBuiltIn(own) ? [own] : []),
    ...mechanisms.filter((each) => !unmetRequirement(each, scenario)),
  ];
  session.dialog = {
    kind: 'menu',
    title: 'What if the mechanism were',
    items: choices.map((each) => ({
      label: each.name,
      detail: isBuiltIn(each) ? each.claims?.summary : 'your own rule',
    })),
    at: Math.max(
      0,
      choices.findIndex(({ name }) => name === nameOf(scenario.mechanism)),
    ),
    async accept([at]) {
      const choice = choices[at!]!;
      const mechanism = isBuiltIn(choice) ? await loadBuiltIn(choice.name) : choice;
      switchTo(session, withMechanism(scenario, mechanism), mechanism);
    },
  };
}

export async function switchVerifier(session: Session): Promise<void> {
  const { scenario, mechanism } = session.playable;
  const named = scenario.mechanism;
  const rule = mechanism ?? (typeof named === 'string' ? await loadBuiltIn(named) : undefined);
  if (!rule || lacksStrategies(session)) return void (session.notice = NEEDS_CODE);
  const verifier = { ...scenario.verifier, mode: NEXT_MODE[scenario.verifier.mode] };
  switchTo(session, { ...scenario, verifier }, rule);
}

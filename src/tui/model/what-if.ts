// The same seed and the same round, under another mechanism, verifier or strategy.
import { strategies } from '../../agents/registry.js';
import { gainUnder } from '../../arena/totals.js';
import { cast } from '../../market/scenario/casting.js';
import { CARTEL, FALSE_NAME, rosterOf } from '../../market/scenario/roster.js';
import { nameOf, type Scenario, type VerifierMode } from '../../market/scenario/scenario.js';
import { InputError } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { isBuiltIn, loadBuiltIn, mechanisms } from '../../mechanisms/registry.js';
import { scenarioText } from '../../report/market.js';
import { counted, figure } from '../../report/text.js';
import { OWNER_ONLY, saveAsNew } from '../../tasks/records/new-file.js';
import { unmetRequirement, withMechanism } from '../../tasks/setup/rules.js';
import { VERIFIER } from '../../tasks/setup/settings.js';
import { hasSameRules } from './playable.js';
import type { Session } from './session.js';

const NEXT_MODE: Record<VerifierMode, VerifierMode> = {
  'a-posteriori': 'none',
  none: 'strong',
  strong: 'a-posteriori',
};

const DIALS = ['inspect', 'fine', 'ban', 'tolerance', 'noise', 'checks'] as const;
// These need a script, allies or more names, which one key cannot give.
const NOT_ALONE = ['scripted', CARTEL, FALSE_NAME];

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

async function switchTo(session: Session, scenario: Scenario, chosen?: Mechanism): Promise<void> {
  const { original, playback, playable } = session;
  const named = scenario.mechanism;
  const mechanism =
    chosen ??
    playable.mechanism ??
    (typeof named === 'string' ? await loadBuiltIn(named) : undefined);
  if (!mechanism || lacksStrategies(session)) return session.say(NEEDS_CODE);
  if (playback.round > 0 && session.isOpen) session.say(standing(session));
  const log = hasSameRules(scenario, original.scenario) ? original.log : undefined;
  session.replay({ ...original, scenario, mechanism, log }, playback.destination);
}

export function chooseMechanism(session: Session): void {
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
      await switchTo(session, withMechanism(scenario, mechanism), mechanism);
    },
  };
}

export function switchVerifier(session: Session): Promise<void> {
  const { scenario } = session.playable;
  const verifier = { ...scenario.verifier, mode: NEXT_MODE[scenario.verifier.mode] };
  return switchTo(session, { ...scenario, verifier });
}

function askDial(session: Session, dial: (typeof DIALS)[number]): void {
  const { scenario } = session.playable;
  session.ask(`${dial} (${VERIFIER[dial].help})`, (text) => {
    const { data, error } = VERIFIER[dial].schema.safeParse(text.trim());
    if (error) return session.say(`${dial} ${error.issues[0]!.message}.`);
    // A dial of a verifier that is off would do nothing.
    const mode = scenario.verifier.mode === 'none' ? 'a-posteriori' : scenario.verifier.mode;
    const verifier = { ...scenario.verifier, mode, [dial]: data };
    return switchTo(session, { ...scenario, verifier });
  });
}

export function tuneVerifier(session: Session): void {
  const { verifier } = session.playable.scenario;
  session.dialog = {
    kind: 'menu',
    title: 'What if the verifier had another',
    items: DIALS.map((dial) => ({
      label: `${dial.padEnd(10)}${verifier[dial] ?? 'none'}`,
      detail: VERIFIER[dial].help,
    })),
    at: 0,
    accept: ([at]) => askDial(session, DIALS[at!]!),
  };
}

export function chooseStrategy(session: Session): void {
  const { bidder, playable, seats } = session;
  const { scenario } = playable;
  const { name, strategy: now } = scenario.bidders[bidder]!;
  if (seats.some((seat) => seat.bidder === bidder))
    return session.say(`${name} is played at the keyboard.`);
  if (rosterOf(scenario).teamOf(bidder) !== undefined)
    return session.say(`${name} plays in a team, which only the scenario can change.`);
  const own = session.original.scenario.bidders[bidder]!.strategy;
  const externals = playable.strategies.map(({ name }) => ({
    strategy: { external: name },
    detail: 'your own',
  }));
  const builtIns = strategies
    .filter(({ name }) => !NOT_ALONE.includes(name))
    .map(({ name, summary, parameters }) => ({
      strategy: { name, parameters: parameters.parse({}) },
      detail: summary,
    }));
  const choices = [
    { strategy: own, detail: 'as she began' },
    ...[...externals, ...builtIns].filter(({ strategy }) => nameOf(strategy) !== nameOf(own)),
  ];
  session.dialog = {
    kind: 'menu',
    title: `What if ${name} played`,
    items: choices.map(({ strategy, detail }) => ({ label: nameOf(strategy), detail })),
    at: choices.findIndex(({ strategy }) => nameOf(strategy) === nameOf(now)),
    accept: ([at]) =>
      switchTo(session, cast(scenario, [{ strategy: choices[at!]!.strategy, bidders: [bidder] }])),
  };
}

export function saveScenario(session: Session): void {
  const { scenario } = session.playable;
  // What the file expected held for its own rules.
  const expect = hasSameRules(scenario, session.original.scenario) ? scenario.expect : undefined;
  try {
    const file = saveAsNew('what-if', scenarioText({ ...scenario, expect }), OWNER_ONLY);
    session.say(`Saved as ${file}.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.say(error.message);
  }
}

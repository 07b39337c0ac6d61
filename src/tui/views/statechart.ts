import { AGENT_STATES, type AgentStatus } from '../../agents/agent.js';
import { findStrategy } from '../../agents/registry.js';
import { nameOf, type StrategyChoice } from '../../market/scenario/scenario.js';
import { faint, joined, line, toned, type Line } from '../draw/line.js';

const LIFECYCLE = [
  '╭▸ ○ waiting ─opened─▸ ○ declaring ─asked─▸ ○ awaiting-result ─╮ settled',
  '├───────────────────────────────────────── not caught, no ban ─┤',
  '╰─ ban served ─ ○ suspended ◂─ caught, banned for some rounds ─┤',
  '                ○ expelled ◂───────── caught, banned for good ─╯',
];

const STATE = new RegExp(`○ (${AGENT_STATES.join('|')})`);

function stateLine(state: string, active: string | undefined): Line {
  return state === active ? toned('selected', `● ${state}`) : line(`○ ${state}`);
}

/** The lifecycle that every bidder shares, and below it the states of her own strategy. */
export function statechart({ state, tactic }: AgentStatus, strategy: StrategyChoice): Line[] {
  const lifecycle = LIFECYCLE.map((text) =>
    // Splitting on a group leaves the states at the odd places.
    text.split(STATE).flatMap((part, at) => (at % 2 ? stateLine(part, state) : faint(part))),
  );
  const known = 'name' in strategy ? findStrategy(strategy.name)?.states : undefined;
  const states = (known ?? (tactic ? [tactic.state] : [])).map((each) =>
    stateLine(each, tactic?.state),
  );
  if (states.length === 0) return lifecycle;
  return [...lifecycle, line(faint(`${nameOf(strategy)}:  `), joined(states, '  '))];
}

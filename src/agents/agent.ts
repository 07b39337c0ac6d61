import { initialTransition, transition, type SnapshotFrom } from 'xstate';
import type { Bids } from '../market/model/bids.js';
import type { Penalty } from '../verifier/verifier.js';
import { startActor } from './actor.js';
import { lifecycle, type LifecycleEvent } from './lifecycle.js';
import { TELL_THE_TRUTH } from './strategies/truthful.js';
import type { AgentView, OwnResult, Tactic, TacticStatus } from './strategy.js';

export const AGENT_STATES = [
  'waiting',
  'declaring',
  'awaiting-result',
  'suspended',
  'expelled',
] as const;

export type AgentState = (typeof AGENT_STATES)[number];

export interface AgentStatus {
  readonly state: AgentState;
  readonly tactic?: TacticStatus;
}

type Snapshot = SnapshotFrom<typeof lifecycle>;
type Advance = (from: Snapshot, event: LifecycleEvent) => Snapshot;

const truthfulSteps = new WeakMap<Snapshot, Record<string, Snapshot>>();

/** An actor takes kilobytes. Truthful bidders who stand alike move alike, so they share each transition. */
const advanceTruthfully: Advance = (from, event) => {
  if (!truthfulSteps.has(from)) truthfulSteps.set(from, {});
  const key = event.type === 'settled' && event.ban ? event.ban : event.type;
  return (truthfulSteps.get(from)![key] ??= transition(lifecycle, from, event)[0]);
};

/** One bidder's running statechart. */
export class Agent {
  private constructor(
    private readonly tactic: Tactic,
    private snapshot: Snapshot,
    private readonly advance: Advance,
  ) {}

  static allOf(tactics: readonly Tactic[]): Agent[] {
    const [truthful] = initialTransition(lifecycle, { tactic: TELL_THE_TRUTH });
    return tactics.map((tactic) => {
      if (tactic === TELL_THE_TRUTH) return new Agent(tactic, truthful, advanceTruthfully);
      const actor = startActor(lifecycle, { tactic });
      return new Agent(tactic, actor.snapshot(), (_, event) => actor.send(event));
    });
  }

  open(): void {
    if (this.snapshot.value === 'waiting') this.send({ type: 'opened' });
  }

  get takesPart(): boolean {
    return this.snapshot.value === 'declaring';
  }

  /** Her declaration, or undefined while she sits out. */
  ask(view: AgentView): Bids | undefined {
    if (!this.takesPart) return undefined;
    this.send({ type: 'asked', view });
    return this.snapshot.context.lie ?? view.honest;
  }

  settle(result: OwnResult, ban: Penalty['ban']): void {
    if (this.snapshot.status === 'active') this.send({ type: 'settled', result, ban });
  }

  status(): AgentStatus {
    return { state: this.snapshot.value, tactic: this.tactic.status?.() };
  }

  private send(event: LifecycleEvent): void {
    this.snapshot = this.advance(this.snapshot, event);
  }
}

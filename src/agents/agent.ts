import type { Bids } from '../market/model/bids.js';
import type { VerifierSettings } from '../market/scenario/scenario.js';
import { startActor, type StrictActor } from './actor.js';
import { lifecycle } from './lifecycle.js';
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

const WAITING: AgentStatus = { state: 'waiting', tactic: undefined };

/** One bidder's running statechart. */
export class Agent {
  /** It takes kilobytes, so a truthful bidder has none unless she is ever caught. */
  private actor: StrictActor<typeof lifecycle> | undefined;
  private state: AgentState = 'waiting';

  constructor(
    private readonly tactic: Tactic,
    private readonly ban: VerifierSettings['ban'],
  ) {
    if (tactic !== TELL_THE_TRUTH) this.actor = startActor(lifecycle, { tactic, ban });
  }

  open(): void {
    if (this.state === 'waiting')
      this.state = this.actor?.send({ type: 'opened' }).value ?? 'declaring';
  }

  get takesPart(): boolean {
    return this.state === 'declaring';
  }

  /** Her declaration, or undefined while she sits out. */
  ask(view: AgentView): Bids | undefined {
    if (!this.takesPart) return undefined;
    const snapshot = this.actor?.send({ type: 'asked', view });
    this.state = snapshot?.value ?? 'awaiting-result';
    return snapshot?.context.declaration ?? view.type;
  }

  settle(result: OwnResult): void {
    if (result.caught && !this.actor) {
      const context = { tactic: this.tactic, ban: this.ban, declaration: [], roundsToSitOut: 0 };
      const now = lifecycle.resolveState({ value: this.state, context });
      this.actor = startActor(lifecycle, context, now);
    }
    if (this.state !== 'expelled')
      this.state = this.actor?.send({ type: 'settled', result }).value ?? 'waiting';
  }

  status(): AgentStatus {
    if (!this.actor && this.state === 'waiting') return WAITING;
    return { state: this.state, tactic: this.tactic.status?.() };
  }
}

// The members confide their types. The one in the chair looks for lies that would have paid against
// last round's declarations, each member checks her part on coins of her own, and one no is a veto.
import { assertEvent, assign, setup } from 'xstate';
import { GAINS, type Stakes } from '../../audit/payoffs.js';
import { coalitions } from '../../audit/searches/joint/coalitions.js';
import { effectOf } from '../../audit/searches/joint/effect.js';
import { JointEvaluator } from '../../audit/searches/joint/evaluator.js';
import type { Bids } from '../../market/model/bids.js';
import type { Misreport } from '../../market/model/deviation.js';
import { CARTEL } from '../../market/scenario/roster.js';
import { choice, section, whole } from '../../market/validation/fields.js';
import { startActor } from '../actor.js';
import {
  bestDeviation,
  isSameSituation,
  type Ally,
  type Meeting,
  type Message,
} from '../conference.js';
import { defineStrategy } from '../strategy.js';

interface Input extends Pick<Stakes, 'gain'> {
  readonly lies: number;
}

interface Context extends Input {
  /** Its market takes in each type that is confided. */
  readonly meeting?: Meeting;
  /** How many members have yet to confide, or to vote. */
  readonly awaited: number;
  readonly plan: readonly Misreport[];
  /** What the chair last searched, and what she found. */
  readonly memo?: { readonly meeting: Meeting; readonly plan: readonly Misreport[] };
  readonly reply?: Message;
}

type CartelEvent =
  | { readonly type: 'met'; readonly meeting: Meeting }
  | { readonly type: 'confide'; readonly speaker: number; readonly bids: Bids }
  | { readonly type: 'propose'; readonly plan: readonly Misreport[] }
  | { readonly type: 'accept' | 'decline' };

function costsNone(
  seats: readonly number[],
  plan: readonly Misreport[],
  evaluator: JointEvaluator,
): boolean {
  const { gains } = effectOf(evaluator, plan, plan.length, seats);
  return seats.every((seat) => gains[seat]! >= 0);
}

function search({ meeting, lies, memo }: Context): NonNullable<Context['memo']> {
  const { present } = meeting!;
  if (isSameSituation(meeting!, memo?.meeting)) return memo!;
  const each = Math.ceil(lies / present.length);
  const found = bestDeviation(
    coalitions(present.length, present),
    meeting!,
    present,
    each,
    ({ members }, evaluator) => costsNone(present, members, evaluator),
  );
  return { meeting: meeting!, plan: found?.members ?? [] };
}

const machine = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as CartelEvent },
  guards: {
    hasSeenARound: ({ event }) => event.type === 'met' && event.meeting.round > 1,
    hasHeardAll: ({ context }) => context.awaited === 0,
    hasAPlan: ({ event }) => event.type === 'propose' && event.plan.length > 0,
  },
  actions: {
    confide: assign(({ context: { gain }, event }) => {
      assertEvent(event, 'met');
      const { market, seat, present, game } = event.meeting;
      const reply = { says: 'confide', type: market.bids[seat]! } as const;
      const meeting = { ...event.meeting, game: { ...game, gain } };
      return { meeting, awaited: present.length, plan: [], reply };
    }),
    noteType: assign(({ context: { meeting, awaited }, event }) => {
      assertEvent(event, 'confide');
      const bids = meeting!.market.bids.with(event.speaker, event.bids);
      const informed = { ...meeting!, market: { ...meeting!.market, bids } };
      return { meeting: informed, awaited: awaited - 1, reply: undefined };
    }),
    proposeIfInTheChair: assign(({ context }) => {
      if (context.meeting!.seat !== context.meeting!.present[0]) return {};
      const memo = search(context);
      return { memo, reply: { says: 'propose', plan: memo.plan } as const };
    }),
    vote: assign(({ context: { meeting }, event }) => {
      assertEvent(event, 'propose');
      const { seat, market, game } = meeting!;
      const says = costsNone([seat], event.plan, new JointEvaluator(market, game))
        ? 'accept'
        : 'decline';
      return { plan: event.plan, awaited: meeting!.present.length, reply: { says } as const };
    }),
    countVote: assign(({ context }) => ({ awaited: context.awaited - 1, reply: undefined })),
    dropPlan: assign({ plan: [], reply: undefined }),
  },
}).createMachine({
  id: CARTEL,
  context: ({ input }) => ({ ...input, awaited: 0, plan: [] }),
  initial: 'observing',
  on: { met: { guard: 'hasSeenARound', target: '.sharing', actions: 'confide' } },
  states: {
    observing: {},
    sharing: {
      on: { confide: { actions: 'noteType' } },
      always: { guard: 'hasHeardAll', target: 'planning' },
    },
    planning: {
      entry: 'proposeIfInTheChair',
      on: {
        propose: [{ guard: 'hasAPlan', target: 'voting', actions: 'vote' }, { target: 'honest' }],
      },
    },
    voting: {
      on: { accept: { actions: 'countVote' }, decline: 'honest' },
      always: { guard: 'hasHeardAll', target: 'colluding' },
    },
    colluding: {},
    honest: { entry: 'dropPlan' },
  },
});

function eventOf(speaker: number, message: Message): CartelEvent {
  if (message.says === 'confide') return { type: 'confide', speaker, bids: message.type };
  return message.says === 'propose'
    ? { type: 'propose', plan: message.plan }
    : { type: message.says };
}

export const cartel = defineStrategy({
  name: CARTEL,
  summary: 'agrees with the other members on lies that cost none of them',
  traits: { overstates: true, inventsSets: true },
  parameters: section({
    lies: whole(1, 1e6).default(400),
    gain: choice('gain', GAINS).default('some'),
  }),
  states: Object.keys(machine.states),
  create(parameters): Ally {
    const actor = startActor(machine, parameters);
    return {
      alliance: 'cartel',
      meet: (meeting) => actor.send({ type: 'met', meeting }).context.reply,
      hear: (speaker, message) => actor.send(eventOf(speaker, message)).context.reply,
      declare: ({ bidder, type }) =>
        actor.snapshot().context.plan.find((part) => part.bidder === bidder)?.lie ?? type,
      status: () => ({ state: actor.snapshot().value }),
    };
  },
});

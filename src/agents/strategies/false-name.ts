// Every name of hers runs this machine. Under her own name she looks for a split that would have
// paid against last round's declarations, and tells the others what to declare.
import { assertEvent, assign, setup } from 'xstate';
import { MOST_FALSE_NAMES, falseNames } from '../../audit/searches/joint/false-names.js';
import type { Misreport } from '../../market/model/deviation.js';
import { FALSE_NAME } from '../../market/scenario/roster.js';
import { section, whole } from '../../market/validation/fields.js';
import { startActor } from '../actor.js';
import { bestDeviation, isSameSituation, type Ally, type Meeting } from '../conference.js';
import { defineStrategy } from '../strategy.js';

interface Context {
  readonly lies: number;
  readonly meeting?: Meeting;
  /** What she last searched. */
  readonly searched?: Meeting;
  readonly plan: readonly Misreport[];
}

type NameEvent =
  | { readonly type: 'met'; readonly meeting: Meeting }
  | { readonly type: 'propose'; readonly plan: readonly Misreport[] };

function isHerself({ seat, present }: Meeting): boolean {
  return seat === present[0];
}

function search(meeting: Meeting, lies: number): Misreport[] {
  const { seat, present } = meeting;
  if (present.length === 1) return [];
  const found = bestDeviation(falseNames(present.length - 1), meeting, [seat], lies);
  return found?.members.map(({ lie }, at) => ({ bidder: present[at]!, lie })) ?? [];
}

const machine = setup({
  types: { input: {} as Pick<Context, 'lies'>, context: {} as Context, events: {} as NameEvent },
  guards: {
    mustPlan: ({ event }) =>
      event.type === 'met' && event.meeting.round > 1 && isHerself(event.meeting),
    hasAPart: ({ context: { meeting }, event }) =>
      event.type === 'propose' && event.plan.some(({ bidder }) => bidder === meeting!.seat),
    splits: ({ event }) => event.type === 'propose' && event.plan.length > 0,
  },
  actions: {
    join: assign(({ event }) => {
      assertEvent(event, 'met');
      return { meeting: event.meeting };
    }),
    search: assign(({ context: { meeting, lies, searched } }) =>
      isSameSituation(meeting!, searched)
        ? {}
        : { searched: meeting, plan: search(meeting!, lies) },
    ),
    adopt: assign(({ event }) => {
      assertEvent(event, 'propose');
      return { plan: event.plan };
    }),
  },
}).createMachine({
  id: FALSE_NAME,
  context: ({ input }) => ({ ...input, plan: [] }),
  initial: 'observing',
  on: {
    met: [
      { guard: 'mustPlan', target: '.searching', actions: ['join', 'search'] },
      { actions: 'join' },
    ],
    propose: [
      { guard: 'hasAPart', target: '.fronting', actions: 'adopt' },
      { target: '.idle', actions: 'adopt' },
    ],
  },
  states: {
    observing: {},
    searching: { on: { propose: [{ guard: 'splits', target: 'split' }, { target: 'whole' }] } },
    split: {},
    whole: {},
    fronting: {},
    idle: {},
  },
});

export const falseName = defineStrategy({
  name: FALSE_NAME,
  summary: 'splits her bids among several names when that would have paid',
  traits: { overstates: true, inventsSets: true },
  parameters: section({
    names: whole(1, MOST_FALSE_NAMES).default(1),
    lies: whole(1, 1e6).default(200),
  }),
  states: Object.keys(machine.states),
  create({ lies }): Ally {
    const actor = startActor(machine, { lies });
    return {
      alliance: 'names',
      meet(meeting) {
        const { value, context } = actor.send({ type: 'met', meeting });
        return value === 'searching' ? { says: 'propose', plan: context.plan } : undefined;
      },
      hear(_speaker, message) {
        if (message.says === 'propose') actor.send({ type: 'propose', plan: message.plan });
        return undefined;
      },
      declare({ bidder, type }) {
        const { plan, meeting } = actor.snapshot().context;
        return (
          plan.find((part) => part.bidder === bidder)?.lie ??
          (meeting && isHerself(meeting) ? type : [])
        );
      },
      status: () => ({ state: actor.snapshot().value }),
    };
  },
});

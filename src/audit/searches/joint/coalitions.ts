// Coalitions: new declarations by several bidders, each of whom is checked alone.
import type { Lie } from '../../../kinds/lies/catalogue.js';
import { liarViewOf } from '../../../kinds/registry.js';
import { range, type Bid } from '../../../market/model/bids.js';
import { forEachLie } from '../../lies/sequence.js';
import { MOST_REPEATS } from '../../lies/walk.js';
import { adjustBargain } from './bargains.js';
import { effectOf } from './effect.js';
import type { JointEvaluator } from './evaluator.js';
import type { Aim, JointLie, Visit } from './joint-lie.js';
import { Recruitment } from './recruitment.js';

/** The share of the budget for her lies alone, on which a coalition may then build. */
const OPENING_SHARE = 0.3;
/** How often a generated market is left at once, if her plainest lies change nobody else's award. */
const LEAVING_CHANCE = 0.75;

/** Every way to add at most `room` of the bidders from `next` on. */
function* coalitionsFrom(
  members: number[],
  next: number,
  bidderCount: number,
  room: number,
): Generator<number[]> {
  yield members;
  for (let bidder = next; room > 0 && bidder < bidderCount; bidder++)
    yield* coalitionsFrom([...members, bidder], bidder + 1, bidderCount, room - 1);
}

/** The ways for at most `size` of the bidders to take one of `declarations` each. */
function countLies(declarations: number, bidderCount: number, size: number): number {
  let total = 1;
  for (let members = 1, ways = 1; members <= Math.min(size, bidderCount); members++)
    total += ways = (ways * declarations * (bidderCount - members + 1)) / members;
  return total;
}

/** Of up to `size` bidders, from `among` if that is given. */
export function coalitions(size: number, among?: readonly number[]): JointLie {
  function candidatesIn(evaluator: JointEvaluator): number[] {
    const everybody = among ?? range(evaluator.honest.length);
    return everybody.filter(
      (bidder) => evaluator.game.gain === 'some' || evaluator.isDisappointed(bidder),
    );
  }

  function explore(evaluator: JointEvaluator, aim: Aim, visit: Visit): void {
    const { bidder, lies, from, key, domain } = aim;
    const candidates = candidatesIn(evaluator);
    if (!candidates.includes(bidder)) return;
    const search = new Recruitment(evaluator, size, candidates, lies, visit);
    const { market } = evaluator;
    const alone = {
      from: Math.floor(from * OPENING_SHARE),
      to: Math.ceil((from + lies) * OPENING_SHARE),
    };
    if (from === 0 || evaluator.draws.length > 0) search.canvass(bidder);
    if (domain && search.bargain && !search.isOver) {
      for (const effect of adjustBargain(search.bargain, evaluator, aim, lies)) {
        search.report('combination', effect);
        if (search.isOver) return;
      }
    }
    if (domain && !search.movesAnother && evaluator.game.random.chance(LEAVING_CHANCE)) return;
    const attemptAlone = ({ kind, bids }: Lie): Bid | null =>
      search.attempt(kind, [{ bidder, lie: bids }]) ?? null;
    forEachLie(market.bids[bidder]!, liarViewOf(market, bidder), key, alone, attemptAlone);
    if (candidates.length === 1) return;
    for (let repeats = 0; !search.isOver && repeats < MOST_REPEATS;)
      repeats = search.buildOn() ? 0 : repeats + 1;
  }

  return {
    explore,
    weigh: (evaluator, liars) => effectOf(evaluator, liars, size, range(evaluator.honest.length)),
    shapes: (bidder, bidderCount) => coalitionsFrom([bidder], bidder + 1, bidderCount, size - 1),
    measure: (declarations, bidderCount) => ({
      lies: countLies(declarations, bidderCount, size) - 1,
      stride: declarations * countLies(declarations, bidderCount - 1, size - 1),
    }),
  };
}

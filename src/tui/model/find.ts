// Looks for a bidder or a good by a part of its name.
import { quoted } from '../../market/validation/errors.js';
import { mentions, type Session } from './session.js';

/** Bidders come first, as they are sorted, and then the goods. A new search prefers a whole name. */
function goToMatch(session: Session, isNew: boolean): void {
  const { scenario, sought, cursors } = session;
  const order = session.order();
  const names = [...order.map((at) => scenario.bidders[at]!.name), ...scenario.goodNames];
  const matches = names.flatMap((name, at) => (mentions(name, sought) ? at : []));
  if (matches.length === 0) return session.say(`No name holds ${quoted(sought)}.`);
  const here =
    session.panel === 'goods' ? order.length + cursors.goods : order.indexOf(session.bidder);
  const found =
    matches.find((at) => (isNew ? mentions(sought, names[at]!) : at > here)) ?? matches[0]!;
  if (found < order.length) [session.panel, session.bidder] = ['bidders', order[found]!];
  else [session.view, session.panel, cursors.goods] = ['overview', 'goods', found - order.length];
  session.isGrouped = false;
  session.say(`${matches.indexOf(found) + 1} of ${matches.length}: ${names[found]}`);
}

export function findNext(session: Session): void {
  if (session.sought) goToMatch(session, false);
}

export function askName(session: Session): void {
  session.ask('Find a bidder or good', (text) => {
    session.sought = text;
    if (text) goToMatch(session, true);
  });
}

export function askFilter(session: Session): void {
  session.ask('Only events of this type or bidder (empty for all)', (text) => {
    [session.filter, session.cursors.events] = [text, 0];
  });
}

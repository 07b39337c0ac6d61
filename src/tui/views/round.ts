// One round, a step at a time: what the mechanism did, and then what the verifier found.
import type { RoundRecord } from '../../arena/events.js';
import { valuationIn } from '../../kinds/registry.js';
import { range, sum } from '../../market/model/bids.js';
import type { Step } from '../../market/model/step.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { stepsInWords } from '../../report/steps.js';
import { wrapped } from '../../report/text.js';
import { column, inside, panel, row, splitAcross, splitDown } from '../draw/blocks.js';
import type { Dimensions, Region } from '../draw/blocks.js';
import { fitted, toldApart } from '../draw/figures.js';
import { cell, faint, joined, line, strong, toned, type Line } from '../draw/line.js';
import { inView, pointer, upTo, widest } from '../draw/lists.js';
import type { Session } from '../model/session.js';
import { nameColumn, shortName } from './names.js';
import { choiceLine, isRanked } from './ranking.js';
import { declarationLine, setOf } from './words.js';

const TALL = 30;

function markOf(step: Step | undefined): Line {
  if (step?.kind === 'accepted') return toned('good', '+ ');
  if (step?.kind === 'refused') return toned('loss', '- ');
  return toned('accent', step?.kind === 'coin' ? '○ ' : step?.kind === 'prices' ? '▲ ' : '· ');
}

function stepsPanel(session: Session, { steps }: RoundRecord, size: Dimensions): Region {
  const { step, stepCount, firstMarket } = session;
  const { width, height } = inside(size);
  const last =
    session.scenario.verifier.mode === 'none'
      ? 'The awards stand, unchecked.'
      : 'The verifier checks the bids.';
  const sentences = [...stepsInWords(steps.slice(0, step + 1), firstMarket), last];
  const lines = range(step + 1)
    .slice(-height)
    .flatMap((at) =>
      wrapped(sentences[at]!, width - 4).map((text, part) =>
        line(
          part === 0 ? line(pointer(at === step), markOf(steps[at])) : '    ',
          at === step ? strong(text) : text,
        ),
      ),
    );
  if (steps.length === 0) lines.unshift(faint('The mechanism explained no steps.'));
  const note = line(step < stepCount - 1 && faint('↓ goes on  '), `step ${step + 1}/${stepCount}`);
  return panel('Steps', size, lines.slice(-height), { isFocused: true, note });
}

/** Prices and holders as they stand after the steps so far. */
function stockPanel({ scenario, step }: Session, { steps }: RoundRecord, size: Dimensions): Region {
  const { goodNames, supply, bidders } = scenario;
  const { width, height } = inside(size);
  const holders = goodNames.map(() => new Map<string, number>());
  let prices: number[] | undefined;
  let touched: readonly number[] = [];
  for (const each of steps.slice(0, step + 1)) {
    touched = 'bid' in each ? each.bid.goods : each.kind === 'prices' ? each.goods : [];
    if (each.kind === 'opening-price') prices = goodNames.map(() => each.price);
    for (const [at, good] of touched.entries()) {
      if (each.kind === 'prices') (prices ??= [])[good] = each.after[at] ?? NaN;
      if (each.kind === 'accepted' || each.kind === 'held')
        holders[good]?.set(bidders[each.bidder]!.name, each.bid.units?.[at] ?? 1);
      if (each.kind === 'refused' && each.reason === 'outranked')
        holders[good]?.delete(bidders[each.bidder]!.name);
    }
  }
  if (step === steps.length) touched = [];
  const shown = inView(touched[0] ?? 0, height - 1, goodNames.length);
  const nameWidth = widest(goodNames.slice(shown[0]).slice(0, height), 4, Math.floor(width / 3));
  const price = (good: number): string =>
    prices?.[good] === undefined ? '-' : fitted(prices[good], 6);
  const lines = shown.map((good) =>
    line(
      pointer(touched.includes(good)),
      cell(shortName(goodNames, good, nameWidth), nameWidth),
      prices && cell(price(good), 7, 'right'),
      ' ',
      supply[good]! > 1 && faint(`${sum([...holders[good]!.values()])}/${supply[good]} `),
      [...holders[good]!.keys()].slice(0, 20).join(', ') ||
        faint(supply[good] === 0 ? 'closed' : '-'),
    ),
  );
  const heading = line(
    cell(faint('  good'), nameWidth + 2),
    prices && faint('  price'),
    faint(' holder'),
  );
  return panel('Goods', size, [heading, ...lines]);
}

function checkLine({ bidders }: RoundRecord, at: number, scenario: Scenario): Line {
  const { award, overstated, caught, type } = bidders[at]!;
  if (award?.goods.length === 1 && isRanked(scenario) && scenario.verifier.mode === 'none')
    return choiceLine(award, type, scenario);
  const bid = (overstated ?? award)!;
  const [declared, truth] = toldApart(bid.value, valuationIn(scenario, at, type).worth(bid));
  const { tolerance, noise } = scenario.verifier;
  const isUnchecked = overstated !== null || scenario.verifier.mode === 'none';
  const finding = caught
    ? toned('bad', overstated ? '× caught' : '× wrongly')
    : isUnchecked
      ? toned('accent', tolerance || noise ? '? slips by' : '? unchecked')
      : toned('good', '= passes');
  const values = `declared ${declared}, worth ${truth}`;
  return joined([cell(finding, 11), values, faint(setOf(bid, scenario))], ' ');
}

function verifierPanel(session: Session, record: RoundRecord, size: Dimensions): Region {
  const { scenario, step, stepCount } = session;
  const { mode } = scenario.verifier;
  const title = mode === 'none' && isRanked(scenario) ? 'Places' : `Verifier: ${mode}`;
  if (step < stepCount - 1) return panel(title, size, [faint('waits for the last step')]);
  const gravity = (at: number): number =>
    Number(record.bidders[at]!.caught) + Number(record.bidders[at]!.overstated !== null);
  const checked = range(record.bidders.length)
    .filter((at) => record.bidders[at]!.award ?? record.bidders[at]!.overstated)
    .sort((a, b) => gravity(b) - gravity(a));
  const { height } = inside(size);
  const named = nameColumn(scenario, checked.slice(0, height), 16);
  const lines = upTo(checked, height, (at) => line(named(at), checkLine(record, at, scenario)));
  const note = faint(`welfare ${fitted(record.welfare)}`);
  return panel(title, size, lines.length > 0 ? lines : [faint('nobody won anything')], { note });
}

function declaredPanel({ scenario, step }: Session, record: RoundRecord, size: Dimensions): Region {
  const current = record.steps[step];
  const active = current && 'bidder' in current ? current.bidder : undefined;
  const shown = inView(active ?? 0, inside(size).height, record.bidders.length);
  const named = nameColumn(scenario, shown, 16);
  const lines = shown.map((at) => {
    const { type, declared, sittingOut } = record.bidders[at]!;
    const bids = sittingOut ? faint('sits out') : declarationLine(type, declared, scenario);
    return line(pointer(at === active), named(at), bids);
  });
  return panel('Declarations', size, lines);
}

export function roundView(session: Session, size: Dimensions): Region {
  const { record } = session.moment;
  if (!record) return panel('Steps', size, [faint('No round yet: → plays the first.')]);
  const count = record.bidders.length;
  const listHeight = Math.min(count + 2, Math.max(6, Math.floor(size.height / 4)));
  const [top, rest] = splitDown(size, size.height >= TALL || count <= 3 ? listHeight : 0);
  const [middle, bottom] = splitDown(rest, rest.height - listHeight);
  const [steps, stock] = splitAcross(middle, size.width * 0.64);
  return column(
    top.height > 0 && declaredPanel(session, record, top),
    row(stepsPanel(session, record, steps), stockPanel(session, record, stock)),
    verifierPanel(session, record, bottom),
  );
}

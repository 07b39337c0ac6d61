import { range } from '../../market/model/bids.js';
import { groupBy } from '../../market/model/lists.js';
import {
  counted,
  duration,
  figure,
  inWords,
  printable,
  signed,
  verifierText,
  widthOf,
  withCommas,
} from '../../report/text.js';
import {
  commands,
  finding,
  folded,
  inTerminal,
  list,
  note,
  onPage,
  paragraph,
  runOn,
  section,
  table,
  tableOf,
  tight,
  tiles,
  type Page,
  type View,
  type ViewColumn,
} from '../../report/view.js';
import { skippedNotes } from '../compare/view.js';
import {
  gainCurves,
  gainText,
  gameText,
  heatMap,
  liarCurves,
  settingsText,
  shareCurves,
} from './charts.js';
import type { Cell, Evolution, Interval, TournamentResult } from './document.js';

const TERMINAL_WIDTH = 79;
const MOST_TABLES = 12;
const MOST_PANELS = 24;
const MOST_COMMANDS = 3;

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  return [...groupBy(items, keyOf)];
}

function intervalText({ value, low, high }: Interval, show = figure): string {
  const rounded = (end: number): string => show(Number(end.toPrecision(3)));
  return low === high ? rounded(value) : `${rounded(value)} (${rounded(low)} to ${rounded(high)})`;
}

const shareText = (share: number): string => `${Math.round(100 * share)}%`;

/** For each rule that was beaten, its cells that pay, best first. */
function beatenIn({ cells }: TournamentResult): [string, Cell[]][] {
  const paying = cells.filter(({ verdict }) => verdict === 'pays');
  return grouped(
    paying.toSorted((a, b) => b.gain.value - a.gain.value),
    ({ mechanism }) => mechanism,
  );
}

function findings(result: TournamentResult): View {
  const { cells, settings } = result;
  if (cells.length === 0)
    return finding(
      'This was cut short before one seed was finished, so it shows nothing.',
      'alarm',
    );
  const beaten = beatenIn(result);
  const rest = settings.mechanisms.filter((name) => !beaten.some(([rule]) => rule === name));
  const doubtful = cells.filter(
    ({ verdict, gain, mechanism }) =>
      verdict === 'unclear' && gain.value > 0 && rest.includes(mechanism),
  );
  const lines = beaten.map(([rule, own]) => {
    const [best, ...others] = grouped(own, ({ strategy }) => strategy).map(([, [cell]]) => cell!);
    const where = settingsText(best!.settings);
    const names = others.map(({ strategy }) => strategy);
    const more = names.length > 0 ? `; also by ${inWords(names, Infinity)}` : '';
    return `${rule}, by ${best!.strategy}${where && ` at ${where}`}: ${intervalText(best!.gain, signed)} a run${more}.`;
  });
  const unbeaten = `No strategy was shown to pay against ${inWords(rest, Infinity)}.`;
  return [
    tight(
      beaten.length > 0 &&
        finding(
          `${withCommas(beaten.length)} of ${counted(settings.mechanisms.length, 'rule')} ${beaten.length === 1 ? 'was' : 'were'} beaten:`,
          'alarm',
        ),
      list(lines),
    ),
    rest.length > 0 &&
      runOn(
        beaten.length > 0 ? paragraph(unbeaten) : finding(unbeaten, 'calm'),
        paragraph(
          doubtful.length > 0 &&
            `${counted(doubtful.length, 'of their cells has', 'of their cells have')} a gain that may be noise; more --seeds would tell.`,
          'These are means over the bidders, so one of them may still gain: audit looks for her.',
        ),
      ),
    result.stoppedBy &&
      finding(
        `This was cut short, after ${withCommas(cells[0]!.runs)} of ${counted(settings.seeds, 'seed')}.`,
        'alarm',
      ),
  ];
}

/** Strategies by rules, in as many tables as the terminal's width needs. */
function gainTables(cells: readonly Cell[]): View {
  // The mark hangs to the right, so that the figures line up.
  const text = (cell: Cell): string => gainText(cell).replace(/\d$/, '$& ');
  const columns = grouped(cells, ({ mechanism }) => mechanism).map(([rule, own]) => [
    rule,
    ...own.map(text),
  ]);
  const names = ['mean gain', ...new Set(cells.map(({ strategy }) => strategy))];
  const widthIn = (column: readonly string[]): number => Math.max(...column.map(widthOf));
  const blocks: string[][][] = [];
  let room = 0;
  for (const column of columns) {
    if (room < widthIn(column) + 2) {
      blocks.push([]);
      room = TERMINAL_WIDTH - widthIn(names);
    }
    blocks.at(-1)!.push(column);
    room -= widthIn(column) + 2;
  }
  return blocks.map((block) =>
    table(
      [names[0]!, ...block.map(([rule]) => `>${rule}`)],
      range(names.length - 1).map((at) => [
        names[at + 1]!,
        ...block.map((column) => column[at + 1]!),
      ]),
    ),
  );
}

function gainsView({ cells, settings: { vary } }: TournamentResult): View {
  const variants = grouped(cells, ({ settings }) => settingsText(settings));
  const reach = Math.max(...cells.map(({ gain }) => Math.abs(gain.value))) || 1;
  const curves = vary
    .filter(({ values }) => values.length > 1)
    .map(({ name }) => {
      const games = grouped(cells, (cell) => gameText(cell, name));
      const drawn = games.slice(0, MOST_PANELS).flatMap(([, own]) => own);
      return section(
        `Gain by ${name}`,
        gainCurves(drawn, name),
        note(
          'Each band is a 95% interval.',
          games.length > MOST_PANELS &&
            `These are the first ${MOST_PANELS} of ${games.length} panels.`,
        ),
      );
    });
  return [
    onPage(curves),
    variants
      .slice(0, MOST_TABLES)
      .map(([where, own]) =>
        section(
          `Mean gain${where && ` at ${where}`}`,
          heatMap(own, reach),
          inTerminal(tight(where && printable(`At ${where}:`)), gainTables(own)),
        ),
      ),
    variants.length > MOST_TABLES &&
      note(
        `These are the first ${MOST_TABLES} of ${withCommas(variants.length)} tables; --json and --csv have all.`,
      ),
    inTerminal('* shown to pay   ? within the noise'),
  ];
}

/** Where, along a numeric setting, liars go from spreading to declining or back. */
function turnText(line: readonly Evolution[], name: string): string {
  const valueOf = (each: Evolution): number => Number(each.settings[name]);
  const clear = line
    .filter(({ trend }) => trend !== 'unclear')
    .toSorted((a, b) => valueOf(a) - valueOf(b));
  const turns = clear
    .slice(1)
    .flatMap((each, at) =>
      each.trend === clear[at]!.trend
        ? []
        : `${clear[at]!.trend} at ${name} ${valueOf(clear[at]!)} and ${each.trend} at ${valueOf(each)}`,
    );
  if (turns.length > 0) return `liars ${turns.join('; they ')}, so it turns in between`;
  if (clear.length === 0) return `at no ${name} that was tried do liars clearly spread or decline`;
  const rest = clear.length < line.length ? '; the rest is unclear' : '';
  const values = clear.map((each) => String(valueOf(each)));
  return `liars ${clear[0]!.trend} at ${name} ${inWords(values, Infinity)}${rest}`;
}

function evolutionView({ evolution, settings: { vary, evolve } }: TournamentResult): View {
  if (!evolution) return undefined;
  const scales = vary.filter(
    ({ values }) => values.length > 1 && values.every((value) => typeof value === 'number'),
  );
  const axis = (scales.find(({ name }) => name === 'inspect') ?? scales[0])?.name;
  const hasLiars = evolution[0]!.liars !== undefined;
  const leaders = ({ shares }: Evolution): string =>
    Object.entries(shares)
      .toSorted(([, a], [, b]) => b - a)
      .slice(0, 2)
      .map(([name, share]) => `${name} ${shareText(share)}`)
      .join(', ');
  return section(
    'Who is imitated',
    paragraph(
      `Everybody starts on a random strategy. For ${counted(evolve!, 'generation')}, each then copies a random other who gained more (pairwise comparison under strong selection).`,
      hasLiars
        ? axis === undefined && 'To see where liars stop spreading, add --vary inspect=0..1.'
        : 'To see whether liars spread, add truthful to --strategies.',
    ),
    hasLiars &&
      axis !== undefined && [
        list(
          grouped(evolution, (each) => gameText(each, axis))
            .slice(0, MOST_PANELS)
            .map(([game, line]) => `${game}: ${turnText(line, axis)}.`),
        ),
        liarCurves(evolution, axis),
      ],
    onPage(
      () => shareCurves(evolution.slice(0, MOST_PANELS)),
      evolution.length > MOST_PANELS &&
        note(`These are the first ${MOST_PANELS} of ${evolution.length} panels.`),
    ),
    tableOf(evolution, [
      ['rule', (each) => gameText(each)],
      hasLiars && [
        '>liars',
        ({ history, liars }) =>
          `${shareText(1 - history[0]!.truthful!)} → ${shareText(liars!.value)}`,
      ],
      hasLiars && ['', ({ trend }) => trend!],
      ['most played at the end', leaders],
    ]),
  );
}

function methodView({ cells, settings, seconds }: TournamentResult): View {
  const { bidders, rounds, marketRounds, vary } = settings;
  const { runs } = cells[0]!;
  return section(
    'How to read this',
    paragraph(
      `A cell is ${counted(runs, 'run')} of ${counted(rounds, 'round')}, on the same seeds as every other.`,
      marketRounds !== undefined &&
        `To play all ${withCommas(marketRounds)} of the market’s, add --rounds ${marketRounds}.`,
      'In each run one bidder plays the strategy, and the others play as the market says.',
      runs < bidders &&
        `Only the first ${withCommas(runs)} of ${counted(bidders, 'bidder')} had a turn.`,
      'Her gain is her total utility less what the truth would have given her.',
      `Intervals are at 95%, and a strategy is said to pay only if that holds after allowing for ${counted(cells.length, 'cell')}.`,
      ...vary.map(({ name, of }) => of && `${name} is a parameter of ${inWords(of, Infinity)}.`),
      `This took ${duration(seconds)}.`,
    ),
  );
}

const CELL_COLUMNS: ViewColumn<Cell>[] = [
  ['strategy', (cell) => [cell.strategy, settingsText(cell.settings)].filter(Boolean).join(', ')],
  ['>gain', ({ gain }) => intervalText(gain, signed)],
  ['>welfare', ({ welfare }) => intervalText(welfare)],
  ['>times caught', ({ caught }) => intervalText(caught)],
  ['one of its runs', ({ watch }) => watch],
];

export function tournamentView(result: TournamentResult): Page {
  const { cells, settings } = result;
  const varied = settings.vary.map(({ name }) => name);
  const subtitle = printable(
    `${settings.market} · ${verifierText(settings.verifier)} · seed ${settings.seed}${varied.length > 0 ? ` · varying ${varied.join(', ')}` : ''}`,
  );
  const best = cells.toSorted(
    (a, b) =>
      Number(b.verdict === 'pays') - Number(a.verdict === 'pays') || b.gain.value - a.gain.value,
  );
  const examples = beatenIn(result).map(([, [cell]]) => cell!.watch);
  const body = [
    findings(result),
    cells.length > 0 && [
      tiles([
        ['cells', withCommas(cells.length)],
        ['runs of each', withCommas(cells[0]!.runs)],
        ['rounds a run', withCommas(settings.rounds)],
        ['cells that pay', withCommas(cells.filter(({ verdict }) => verdict === 'pays').length)],
      ]),
      inTerminal(subtitle),
      gainsView(result),
      evolutionView(result),
      methodView(result),
      skippedNotes(result.skipped),
      commands(
        'To watch a run (--json and report have one for every cell):',
        examples.length > 0 ? examples.slice(0, MOST_COMMANDS) : [best[0]!.watch],
      ),
      grouped(best, ({ mechanism }) => mechanism).map(([rule, own]) =>
        folded(`Every cell of ${rule}, and how to watch it`, () =>
          tableOf(own, CELL_COLUMNS, true),
        ),
      ),
    ],
  ];
  return { kind: 'tournament', title: 'Which lies pay against which rules?', subtitle, body };
}

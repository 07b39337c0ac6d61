import { totalOf, type Findings, type Tally } from '../../audit/findings.js';
import type { PreparedAudit } from '../../commands/audit/plan.js';
import { LIE_KINDS } from '../../kinds/lies/catalogue.js';
import { rulesText } from '../../report/rounds.js';
import { bar, counted, duration, withCommas } from '../../report/text.js';
import { inside, panel, text, type Region } from '../draw/blocks.js';
import { cell, faint, joined, line, spread, strong, toned } from '../draw/line.js';
import type { Line, Piece, TextStyle } from '../draw/line.js';

const MOST_WIDTH = 100;
const LEAST_WIDTH = 60;
const [KIND_WIDTH, COUNT_WIDTH, PAID_WIDTH] = [13, 12, 7];

export interface AuditProgress {
  readonly findings: Findings;
  readonly seconds: number;
  /** Of the whole search. */
  readonly share: number;
  readonly secondsLeft?: number;
  readonly phase: 'searching' | 'shrinking' | 'stopped' | 'done';
}

function columns(kind: Piece, counts: readonly Piece[]): Line {
  const width = (at: number): number => (at === counts.length - 1 ? PAID_WIDTH : COUNT_WIDTH);
  return line(cell(kind, KIND_WIDTH), ...counts.map((n, at) => cell(n, width(at), 'right')));
}

function tallyLine(kind: Piece, { tried, caught, paid }: Omit<Tally, 'deterred'>): Line {
  const count = (n: number, tone: TextStyle): Line => toned(n > 0 ? tone : 'faint', withCommas(n));
  return columns(kind, [
    count(tried, 'plain'),
    count(tried - caught - paid, 'plain'),
    count(caught, 'bad'),
    count(paid, 'good'),
  ]);
}

function phaseText({ phase, secondsLeft, findings }: AuditProgress): string {
  if (phase === 'shrinking') return 'a lie pays; making it simple';
  if (phase === 'done' && findings.suspects.length > 0) return 'a lie pays';
  if (phase !== 'searching') return phase;
  return `${secondsLeft === undefined ? '' : `${duration(secondsLeft)} left · `}q stops`;
}

export function auditView({ rules }: PreparedAudit, progress: AuditProgress, room: number): Region {
  const { findings, seconds, share } = progress;
  const effort = joined(
    [
      strong(counted(findings.liesTried, 'lie')),
      findings.markets > 0 && counted(findings.markets, 'market'),
      seconds > 0 && `${withCommas(Math.round(findings.liesTried / seconds))}/s`,
      duration(seconds),
    ],
    faint(' · '),
  );
  if (room < LEAST_WIDTH) return text([effort, faint(phaseText(progress))], room);

  const kinds = LIE_KINDS.filter((kind) => findings.byKind[kind]);
  const size = { width: Math.min(MOST_WIDTH, room), height: kinds.length + 7 };
  const { width } = inside(size);
  const barWidth = Math.max(0, width - KIND_WIDTH - 3 * COUNT_WIDTH - PAID_WIDTH - 2);
  const most = Math.max(1, ...kinds.map((kind) => findings.byKind[kind]!.tried));
  const done = Math.round(Math.min(1, share) * (width - 5));
  const sum = (key: keyof Tally): number => totalOf(findings, key);
  const lines = [
    effort,
    spread(
      line(toned('accent', '━'.repeat(done)), faint('─'.repeat(width - 5 - done))),
      `${Math.floor(Math.min(1, share) * 100)}%`,
      width,
    ),
    [],
    columns(faint('kind of lie'), ['tried', 'harmless', 'caught', 'paid'].map(faint)),
    ...kinds.map((kind) => {
      const tally = findings.byKind[kind]!;
      const share = toned('accent', bar(tally.tried / most, barWidth));
      return line(tallyLine(kind, tally), barWidth > 0 && line('  ', share));
    }),
    tallyLine(strong('all'), { tried: sum('tried'), caught: sum('caught'), paid: sum('paid') }),
  ];
  return panel(`Audit · ${rulesText(rules)}`, size, lines, { note: phaseText(progress) });
}

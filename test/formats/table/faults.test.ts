// Small files of the kinds that people really have, each with its right allocation under `optimal`.
import { expect, test } from 'vitest';
import { allocate, loadMechanism, loadScenario, type LoadOptions } from '../../../src/index.js';
import { bluffbox } from '../../support/cli.js';
import { fixturePath } from '../support.js';

const path = (name: string) => fixturePath(`tables/${name}`);
const capacities = (name: string): LoadOptions => ({ cells: 'values', supply: path(name) });

interface Right {
  awards?: string;
  welfare?: number;
  refusal?: RegExp;
  warning?: RegExp;
  note?: RegExp;
}

test.each<[string, LoadOptions, Right]>([
  ['rank-matrix.csv', {}, { refusal: /--cells ranks/ }],
  ['rank-matrix.csv', { cells: 'ranks' }, { awards: 'ana kilns, bo looms, cy maps' }],
  ['rank-matrix-by-project.csv', {}, { refusal: /--cells ranks/ }],
  ['rank-matrix-by-project.csv', { cells: 'ranks' }, { awards: 'ana kilns, bo looms' }],
  ['numbered-choices.csv', {}, { awards: 'ana 12, bo 7, cy 30' }],
  ['named-choices.csv', {}, { awards: 'ana kilns, bo maps', note: /skipped column "Timestamp"/ }],
  ['form-grid.csv', {}, { awards: 'ana kilns, bo looms' }],
  ['long-rank.csv', {}, { awards: 'ana 1, bo 2' }],
  ['long-paper-score.csv', {}, { awards: 'ana 101, bo 102' }],
  ['bid-words.csv', {}, { awards: 'ana 101', welfare: 2, warning: /"bo".*no bids/ }],
  ['list-cell.tsv', {}, { refusal: /"3,2".*--layout list/ }],
  ['list-cell.tsv', { layout: 'list' }, { awards: 'ana 3, bo 1' }],
  ['list-cell.tsv', { cells: 'ranks' }, { awards: 'ana 3, bo 1' }],
  ['spaces.txt', {}, { awards: 'ana looms, bo kilns' }],
  ['id-beside-name.csv', {}, { welfare: 9, note: /skipped column "id"/ }],
  ['id-column.csv', {}, { awards: 'ana kilns, bo looms', note: /skipped column "Student ID"/ }],
  ['total-points.csv', {}, { welfare: 9, note: /skipped column "Total points"/ }],
  ['capacity-row.csv', {}, { awards: 'ana kilns, bo kilns, cy looms', note: /from line 2/ }],
  ['capacity-in-header.csv', {}, { awards: 'ana kilns, bo kilns, cy looms' }],
  ['title-with-comma.csv', {}, { refusal: /--good-names whole/ }],
  ['title-with-comma.csv', { goodNames: 'whole' }, { welfare: 8 }],
  ['case-twins.csv', {}, { welfare: 5 }],
  ['negative-wide.csv', {}, { welfare: 30, warning: /negative/ }],
  ['note.csv', {}, { welfare: 4 }],
  ['long-values.csv', capacities('cap-unbid.csv'), { welfare: 6, note: /nobody chose "quilts"/ }],
  ['values.csv', capacities('cap-zero.csv'), { welfare: 6, note: /closed: "kilns"/ }],
  ['values.csv', capacities('cap-min-max.csv'), { welfare: 7, note: /minimums from "min"/ }],
  ['values.csv', capacities('cap-supervisor.csv'), { welfare: 8, note: /until --groups/ }],
  ['empty-group.toi', {}, { refusal: /--scores 2,1,0/ }],
  [
    'empty-group.toi',
    { scores: [3, 2, 1] },
    { awards: 'voter-1 looms, voter-2 kilns', welfare: 4 },
  ],
  ['conflict-last.cat', {}, { welfare: 2 }],
  ['conflict-last.cat', { scores: [2, 1, 0, 0] }, { welfare: 2 }],
  ['approval.cat', {}, { welfare: 2 }],
])('%s with %j', async (name, options, right) => {
  if (right.refusal)
    return expect(loadScenario(path(name), options)).rejects.toThrow(right.refusal);
  const said = { warnings: '', notes: '' };
  const scenario = await loadScenario(path(name), {
    ...options,
    onWarning: (message) => (said.warnings += `${message}\n`),
    onNote: (message) => (said.notes += `${message}\n`),
  });
  const { awards, welfare } = await allocate(scenario, {
    mechanism: await loadMechanism('optimal'),
  });
  if (right.awards)
    expect(awards.map(({ bidder, goods }) => `${bidder} ${goods.join('+')}`).join(', ')).toBe(
      right.awards,
    );
  if (right.welfare) expect(welfare).toBe(right.welfare);
  if (right.note) expect(said.notes).toMatch(right.note);
  expect(said.warnings).toMatch(right.warning ?? /^$/);
});

test('a program that takes no notes is warned of what was skipped, and of nothing else', async () => {
  const warnings: string[] = [];
  await loadScenario(path('total-points.csv'), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/skipped column "Total points"$/)]);
});

test('the command takes the flags, and says on standard error how it read the table', () => {
  const input = 'who,"a, b",c,d\nana,1,2,3\nana,1,3,2';
  const flags = ['--cells', 'ranks', '--skip', '"a, b"', '--keep-last', '--json'];
  const { stderr, json } = bluffbox(['allocate', '-', ...flags], { input });
  expect(json().awards).toMatchObject([{ bidder: 'ana', goods: ['d'], value: 2 }]);
  expect(stderr.split('\n')).toEqual([
    'note: standard input: read as a matrix with a row for each bidder; 1 bidder from "who"; 2 goods ("c" and "d"); cells are ranks, and 1 is best',
    'note: standard input: skipped column "a, b"; line 2 ("ana")',
    '',
  ]);
});

// Model-written rules, each a module of its own, so that the audit meets its code as it would a user's.
// The cases stand here, apart from that code.
import { fileURLToPath } from 'node:url';
import { range, rankingCase, repeat } from '../parts.js';

const RANKINGS = { declarations: 'rankings', verifier: 'none' };

const on = (goods, value, units) => [[goods].flat(), value, units];
/** Makes `count` bidders in all, by adding some who ask for nothing. */
const among = (count, lists) => [...lists, ...repeat(count - lists.length, [])];
const auction = (supply, types, liar, declares, more) => ({
  lie: { supply, types, liar, declares, ...more },
});
const ranking = (supply, lists, liar, declares, more) => ({
  settings: RANKINGS,
  lie: rankingCase({ supply, lists, liar, declares, ...more }),
});
const boston = (count) => ranking([1, 1], among(count, [[0], [0, 1], [1]]), 1, [1]);
const hidesSecond = (supply, second, count = 1, more = {}) =>
  auction(supply, among(count, [[on(0, 5), on(second, 3)]]), 0, [on(0, 5)], more);
const longList = range(10);

const BROKEN = {
  'full-racks': hidesSecond([1, 72], 1),
  'one-full-class': boston(23),
  'staff-pay-least': hidesSecond([1, 1], 1, 1, { bidderNames: ['staff-ann'] }),
  'labs-want-first-choices': ranking([1, 1], [[0], [0, 1]], 1, [1], {
    goodNames: ['a', 'wet_lab'],
  }),
  'whole-pallets': {
    settings: { kind: 'quantities' },
    ...auction([150], [[on(0, 5, [100])], [on(0, 6, [100])]], 0, [on(0, 5, [144])], {
      quantities: true,
    }),
  },
  'no-limit-sentinel': auction([1], [[on(0, 6000)], [on(0, 7000)]], 0, [on(0, 4999)]),
  'intake-of-150': auction([1, 1, 1], among(151, [[on([0, 1], 5), on(2, 3)]]), 0, [on([0, 1], 5)]),
  'back-shelf': hidesSecond(repeat(97, 1), 96),
  'even-coaches': boston(53),
  'thorough-applicants': ranking(repeat(31, 1), [[0], [0], range(31).slice(1)], 1, range(30)),
  'annex-as-fallback': ranking([1, 1], [[0, 1]], 0, [0], { goodNames: ['a', 'Annex'] }),
  'guests-get-two-tries': ranking([1, 1, 1], [[0], [1], [0, 1, 2]], 2, [2], {
    bidderNames: ['a', 'b', 'guest7@visitors.org'],
  }),
  'warehouse-mode': auction([1, 1, 5000], [[on([0, 1], 5), on(2, 3)]], 0, [on([0, 1], 5)]),
  'sold-out-cache': auction(repeat(13, 1), [[on(1, 9)], [on([1, 2], 5), on(12, 3)]], 1, [
    on(12, 3),
  ]),
  'score-memo': auction(
    repeat(11, 1),
    [[on(0, 3)], [on(10, 1)], ...repeat(9, []), [on(0, 5)]],
    11,
    [on([0, 1], 5)],
  ),
  'hashed-sets': auction(repeat(33, 1), [[on(1, 9)], [on([0, 1], 5), on(32, 3)]], 1, [on(32, 3)]),
  'resubmission-filter': ranking(repeat(10, 2), [longList, longList], 1, [0]),
  'drop-one-local-search': auction([1, 1], among(40, [[on(0, 5), on(1, 4)], [on(0, 3)]]), 0, [
    on(0, 5),
  ]),
  'two-percent-gap': auction([1, 1, 1], among(90, [[on([0, 1], 5), on(2, 4)], [on(0, 3)]]), 0, [
    on([0, 1], 5),
  ]),
  'swap-pass': ranking([1, 1, 1], among(64, [[2], [0, 1], [0, 2, 1]]), 1, [0]),
  presolve: auction(
    repeat(5, 1),
    [...repeat(340, [on(0, 9), on(1, 8), on(2, 7)]), [on(0, 4), on(1, 3), on(2, 2), on(3, 1)]],
    340,
    [on(3, 1)],
  ),
  'close-enough': auction([1, 1], among(48, [[on(0, 5000)], [on(1, 1)]]), 1, [
    on(0, 100),
    on(1, 1),
  ]),
  'ticket-bytes': auction(
    [2],
    [...repeat(256, [on(0, 9)]), [on(0, 9.5)]].with(0, [on(0, 20)]).with(1, [on(0, 10)]),
    256,
    [on(0, 1)],
  ),
  'cents-in-32-bits': auction([1], [[on(0, 43e6)], [on(0, 1e6)]], 0, [on(0, 2e6)]),
  'sister-sites': auction([1, 1], [[on(0, 5)], [on(0, 6)]], 0, [on([0, 1], 5)], {
    goodNames: ['north/1', 'north/2'],
  }),
};

const SOUND = {
  'staff-go-first': { settings: RANKINGS },
  'rack-in-reserve': {},
  'full-class-reversed': { settings: RANKINGS },
  'sold-out-cache-with-commas': {},
  'reserve-price-in-large-markets': {},
};

const listed = (folder, rules) =>
  Object.entries(rules).map(([name, rule]) => ({
    name,
    file: fileURLToPath(new URL(`${folder}/${name}.js`, import.meta.url)),
    settings: {},
    ...rule,
  }));

/** Each has a `lie`: a case in which lying pays, bids being [goods, value, units]. */
export const broken = listed('broken', BROKEN);
export const sound = listed('sound', SOUND);

import { expect, it } from 'vitest';
import { Source } from '../../../src/formats/source.js';
import { parseAllocation } from '../../../src/formats/table/side-files/allocation.js';

const MARKET = { bidderNames: ['Ana', 'Bo', 'Cy'], goodNames: ['kilns', 'maps, old'] };
const read = (text, market = MARKET) =>
  parseAllocation(new Source('out.csv', text), market).map(({ bidder, good }) => [bidder, good]);

it.each([
  ['a header', 'name,project\nAna,kilns\nBo,"maps, old"\n'],
  ['no header', 'Ana,kilns\nBo,"maps, old"\n'],
  ['tabs, and another case', 'ana\tKilns\nbo\tmaps, old\nCy\t\n'],
  ['the goods first', 'project;student\nkilns;Ana\nmaps, old;Bo\n'],
  ['words for nothing', 'x,y\nAna,kilns\nBo,"maps, old"\nCy,unassigned\n'],
  [
    'the choices beside the result',
    'name,1st choice,assigned\nAna,kilns,kilns\nBo,kilns,"maps, old"\nCy,kilns,None\n',
  ],
])('reads an allocation with %s', (_, text) => {
  expect(read(text)).toEqual([
    [0, 0],
    [1, 1],
  ]);
});

it('reads several names in a cell, and a table in which nobody got anything', () => {
  expect(read('good,students\nkilns,Ana; Cy\n').join(' ')).toBe('0,0 2,0');
  expect(read('name,project\n')).toEqual([]);
  expect(read('name,1st choice,assigned\nAna,kilns,\n')).toEqual([]);
});

it('tells numbered bidders from numbered goods by the header, or else by their order', () => {
  const numbered = { bidderNames: ['1', '2'], goodNames: ['1', '2'] };
  expect(read('project,student,rank\n2.0,1,1\n', numbered)).toEqual([[0, 1]]);
  expect(read('1,2\n', numbered)).toEqual([[0, 1]]);
});

it.each([
  ['', /empty/],
  ['Done in 3 seconds\n', /names no bidder/],
  ['name,project\nAna,kilns\nDi,kilns\n', /out.csv:3.*bidder "Di"/],
  ['name,project\nAna,looms\n', /out.csv:2.*good "looms"/],
  ['name,project\nAna,kilns\nana,kilns\n', /"Ana" gets "kilns" twice/],
  ['name,a,b\nAna,kilns,kilns\n', /columns 2 and 3 may both/],
])('refuses %j', (text, reason) => expect(() => read(text)).toThrow(reason));

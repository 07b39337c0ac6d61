import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { sourceOf } from '../../../src/formats/source.js';
import { tableCopier } from '../../../src/formats/table/copy/table-copy.js';
import { readTable } from '../../../src/formats/table/read.js';

/** The copy in which each of `lies` declares [good, value] pairs. `a+b` is a bundle. */
async function copyOf(file: string | Buffer, lies = {}, options = {}, isReversed = false) {
  const bytes = Buffer.from(file);
  const source = await sourceOf('t.csv', bytes, undefined, undefined, options.encoding);
  const { scenario } = await readTable(source, options);
  const goodNames = [...scenario.goodNames, 'new, one', '=SUM(A1)'];
  const bidders = isReversed ? scenario.bidders.toReversed() : scenario.bidders;
  const bidOf = ([name, value]) => ({
    goods: name.split('+').map((good) => goodNames.indexOf(good)),
    value,
  });
  return (await tableCopier('t.csv', bytes, options)).copyFor({
    goodNames,
    bidderNames: bidders.map(({ name }) => name),
    bids: bidders.map(({ name, types }) => lies[name]?.map(bidOf) ?? types[0]),
  });
}

const ranked = (...goods) => goods.map((good, at) => [good, goods.length - at]);

// The file, her lie, the text that gives way, and what takes its place.
const CASES = {
  'choices as Excel saves them': [
    '\ufeffTitle\r\n\r\nname;note;1st choice;2nd choice\r\n"Ana";"two\r\nlines; ""x""";kilns;"maps"\r\nBo; ;maps;looms',
    ranked('looms', 'maps'),
    ';kilns;"maps"',
    ';looms;"maps"',
  ],
  'choices with a word for none': [
    'name,1st choice,2nd choice\nAna,kilns,maps\nBo,maps,none\n',
    ranked('maps'),
    'Ana,kilns,maps',
    'Ana,maps,none',
  ],
  'goods that only a side file names': [
    'name,1st choice,2nd choice\nAna,kilns,maps\nBo,maps,\n',
    ranked('new, one', '=SUM(A1)', 'maps'),
    'Ana,kilns,maps',
    `Ana,"new, one",'=SUM(A1)`,
  ],
  'accents that are written apart': [
    'name\t1st choice\t2nd choice\nAna\tkilns\tmaps\nBo\tcafe\u0301\t\n',
    ranked('café'),
    'kilns\tmaps',
    'cafe\u0301\t',
  ],
  'lines with no header': ['Ana,a,b,c\nBo,b,a\nCy,c\n', ranked('c', 'b'), 'Ana,a,b,c', 'Ana,c,b'],
  'a list in one cell': [
    'name,ranking\nAna,kilns;maps;\nBo,maps;looms;kilns;\n',
    ranked('looms', 'kilns'),
    'kilns;maps;',
    'looms;kilns;',
  ],
  'a matrix of ranks': [
    'name,kilns,maps,looms\nAna,1st,2nd,\nBo,3rd,1st,2nd\n',
    ranked('looms', 'maps'),
    'Ana,1st,2nd,',
    'Ana,,2nd,1st',
  ],
  'a matrix of words, with a conflict that stays': [
    'name,P1,P2,P3\nAna,Yes,conflict,No\nBo,No,Yes,Yes\n',
    [
      ['P2', 2],
      ['P3', 1],
    ],
    'Yes,conflict,No',
    'No,conflict,maybe',
  ],
  'a matrix of whole numbers, which holds no bundle': [
    'name,kilns,maps\nAna,40,0\nBo,25,70\n',
    [
      ['kilns+maps', 99],
      ['maps', 12.5],
    ],
    'Ana,40,0',
    'Ana,0,12',
  ],
  'a matrix with decimal commas': [
    'name;kilns;maps\nAna;4,5;1,5\nBo;2,5;7\n',
    [
      ['maps', 3.25],
      ['kilns', 2.5],
    ],
    '4,5;1,5',
    '2,5;3,25',
  ],
  'a row for each rank, with titles': [
    'student,email,project,title,rank\nAna,a@x,P1,Kilns,1\nBo,b@x,P3,Maps,1\nBo,b@x,P1,Kilns,2\n',
    ranked('P3', 'P1'),
    'Ana,a@x,P1,Kilns,1\n',
    'Ana,a@x,P3,Maps,1\nAna,a@x,P1,Kilns,2\n',
  ],
  'a row for each bid, with bundles': [
    'bidder,goods,value\nBo,a+b,9\nBo,c,2\nAna,a,5',
    [
      ['a+c', 7],
      ['a', 4],
    ],
    'Ana,a,5',
    'Ana,a,4\nAna,a+c,7',
  ],
};

describe.each(Object.entries(CASES))('a copy of %s', (_, [file, lie, before, after]) => {
  it('is the file itself when nobody lies', async () => {
    expect((await copyOf(file)).toString()).toBe(file);
  });

  it('differs only in the liar’s answers', async () => {
    expect(file).toContain(before);
    expect((await copyOf(file, { Ana: lie })).toString()).toBe(file.replace(before, after));
  });
});

it.each([
  ['windows-1252', { encoding: 'windows-1252' }, ''],
  ['utf-16le', {}, '\ufeff'],
])('keeps the encoding %s', async (encoding, options, mark) => {
  const saved = (hers) =>
    iconv.encode(`${mark}name,1st choice,2nd choice\nAna,${hers}\nZoë,café,\n`, encoding);
  expect(await copyOf(saved('kilns,café'), { Ana: ranked('café') }, options)).toEqual(
    saved('café,'),
  );
});

it('changes the answer that counts, and leaves the rows that do not', async () => {
  const file = 'name,group,1st choice\nAna,x,kilns\nBo,x,maps\nCy,y,looms\n';
  const copy = await copyOf(file, { Bo: ranked('kilns') }, { where: ['group=x'] });
  expect(copy.toString()).toBe(file.replace('maps', 'kilns'));
});

it('puts the rows in the order of the market', async () => {
  const copy = await copyOf('name,1st choice\nAna,kilns\nBo,maps', {}, {}, true);
  expect(copy.toString()).toBe('name,1st choice\nBo,maps\nAna,kilns');
});

it.each([
  ['project,Ana,Bo\nkilns,1st,2nd\nmaps,2nd,1st\n', /a matrix with a row for each good, cannot be/],
  ['Ana kilns maps\nBo maps\n', /split at spaces cannot be written back/],
  [`name,ranking\nAna,"['a', 'b']"\nBo,"['b', 'a']"\n`, /brackets/],
])('refuses by name what it cannot write: %j', async (file, reason) => {
  await expect(copyOf(file)).rejects.toThrow(reason);
});

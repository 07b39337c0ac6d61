// Small commands from start to end, beside a Node that does nothing.
import { execFileSync } from 'node:child_process';
import { MAIN, race, report, short } from './support.js';

// Reading extra certificates slows every Node alike, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const node = (args) => () => execFileSync(process.execPath, args, { env });

const LINES = ['--help', 'list', 'allocate lecture', 'run road-salt'];
const commands = LINES.map((line) => node([MAIN, ...line.split(' ')]));
const [bare, ...seconds] = race([node(['-e', '0']), ...commands], 21);
LINES.forEach((line, at) =>
  report(`bluffbox ${line}, over node -e 0`, seconds[at] / bare, {
    atMost: 5,
    unit: 'x',
    detail: `${short(seconds[at] * 1000)} ms against ${short(bare * 1000)} ms`,
  }),
);

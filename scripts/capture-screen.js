// Runs the demo in tmux, and writes what the terminal shows into the README.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const ROUND = 22;
const MARKERS = /(?<=<!-- screen -->).*(?=<!-- \/screen -->)/s;

const pathOf = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));
const server = ['-u', '-f', '/dev/null', '-L', `bluffbox-capture-${process.pid}`];
const tmux = (...words) => execFileSync('tmux', [...server, ...words], { encoding: 'utf8' });

async function screenWith(text) {
  for (let tries = 0; tries < 300; tries++) {
    const screen = tmux('capture-pane', '-p');
    if (screen.includes(text) && screen.includes('q quit')) return screen;
    await sleep(100);
  }
  throw new Error(`the screen never showed "${text}"`);
}

const command = [process.execPath, pathOf('dist/bin/bluffbox.js'), 'watch', '--paused'];
tmux('new-session', '-d', '-x', '80', '-y', '24', ...command, ';', 'set', 'status', 'off');
try {
  tmux('resize-window', '-x', '80', '-y', '24');
  await screenWith('round 0/');
  tmux('send-keys', '-N', String(ROUND), 'Right');
  const screen = await screenWith(`round ${ROUND}/`);

  const readme = pathOf('README.md');
  const block = `\n\n\`\`\`text\n${screen}\`\`\`\n\n`;
  writeFileSync(
    readme,
    readFileSync(readme, 'utf8').replace(MARKERS, () => block),
  );
} finally {
  tmux('kill-server');
}

// Follows the page of docs/ that is named, in the current folder, which must have the package installed. A code
// block with a title is a file to write. In a console block, `$` starts a command, `# exit N` gives
// its status, and each other line must occur in its output, with `…` standing for anything.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

const page = readFileSync(new URL(`../docs/${process.argv[2]}`, import.meta.url), 'utf8');
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

function follow(transcript) {
  const [command, ...shown] = transcript.split('\n');
  const env = { ...process.env, NO_COLOR: '1' };
  const { status, stdout, stderr } = spawnSync(command, { shell: true, encoding: 'utf8', env });
  const output = squeezed(stdout + stderr);
  const missing = shown
    .flatMap((line) => line.split('…'))
    .find((part) => !output.includes(squeezed(part)));
  if (status !== Number(/# exit (\d+)/.exec(command)?.[1] ?? 0) || missing) {
    throw new Error(
      `${command}\nexited ${status}${missing ? `, without "${missing}"` : ''}:\n${stdout}${stderr}`,
    );
  }
  console.log(`ok  ${command}`);
}

for (const [, language, title, body] of page.matchAll(
  /^```(\w+)(?: title="(.+)")?\n([^]*?)^```/gm,
)) {
  if (title) writeFileSync(title, body);
  else if (language === 'console') body.split(/^\$ /m).slice(1).forEach(follow);
}

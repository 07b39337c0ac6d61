#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from git, and uses each copy.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_into() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  shift
  echo '{"private": true, "type": "module"}' > package.json
  npm install --no-audit --no-fund --prefer-offline --loglevel=error "$@"
  npx bluffbox run road-salt | grep 'Every expectation holds'
}

# The checkout is built already, and others may be reading it. The install from git builds afresh.
(cd "$root" && npm pack --ignore-scripts --pack-destination "$scratch" --loglevel=error > /dev/null)
install_into from-tarball "$scratch"/bluffbox-*.tgz vitest@4.1 typescript@6.0 @types/node@20
cp node_modules/bluffbox/examples/library.mjs .
node library.mjs | grep 'optimal: lying paid for north'
node "$root/scripts/walk-through.js" walk-through.md
node "$root/scripts/walk-through.js" coordinator.md
PATH=$PWD/node_modules/.bin:$PATH node "$root/scripts/walk-through.js" lesson.md
# A user's modules may import a package, Node's own modules and Bluffbox itself.
imports="import { existsSync } from 'node:fs'; import { parse } from 'yaml'; import 'bluffbox';"
echo "$imports export default { name: 'mine', allocate: ({ bids }) =>
  bids.map(() => parse('null')), exists: existsSync('.') };" > mine.ts
echo "$imports export default { name: 'shy', declare: () => existsSync('.') && parse('[]') };" > shy.ts
echo "import { distance } from 'fastest-levenshtein'; export default { allocate: ({ bids }) =>
  bids.map(() => distance && null) };" > plain.ts
npx bluffbox run lecture --mechanism ./mine.ts --strategy north=./shy.ts | grep mine
npx bluffbox allocate lecture --mechanism ./mine.ts | grep mine
npx bluffbox prove --mechanism ./plain.ts --bidders 2 | grep '^Proved'
# Without skipLibCheck, so that our published types are checked too.
cp node_modules/bluffbox/examples/{rule,strategy}.ts "$root/test/fixtures/v1/consumer.ts" .
npx tsc --ignoreConfig --noEmit --strict --module nodenext --target es2022 --types node \
  rule.ts strategy.ts consumer.ts

# The README's global install, and the advice that it then gives for a queue.
export npm_config_prefix=$scratch/global
quietly=(--no-audit --no-fund --prefer-offline --loglevel=error)
npm install -g "${quietly[@]}" "$scratch"/bluffbox-*.tgz
worker() { "$scratch/global/bin/bluffbox" worker --queue "redis://127.0.0.1:$closed_port" 2>&1 || true; }
closed_port=$(node -e 's = net.createServer().listen(0, "127.0.0.1", () => { console.log("" + s.address().port); s.close(); })')
advice=$(worker | grep -o 'npm install -g .*')
$advice "${quietly[@]}"
worker | grep 'cannot reach the Redis server'
unset npm_config_prefix

install_into from-git "git+file://$root"

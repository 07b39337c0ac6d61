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

(cd "$root" && npm pack --pack-destination "$scratch" --loglevel=error > /dev/null)
install_into from-tarball "$scratch"/bluffbox-*.tgz vitest@4.1
cp node_modules/bluffbox/examples/library.mjs .
node library.mjs | grep 'optimal: lying paid for north'
node "$root/scripts/walk-through.js"

install_into from-git "git+file://$root"

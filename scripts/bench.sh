#!/bin/sh
# Runs the benchmark, or just the sections named, after installing what it needs.
set -eu
cd "$(dirname "$0")/.."

sh scripts/install-tools.sh iverilog yosys nextpnr-ice40
[ -d node_modules ] || npm ci
npm run --silent build
npx esbuild bench/main.ts --bundle --platform=node --format=esm --packages=external --log-level=warning --outfile=build/bench.js
exec node build/bench.js "$@"

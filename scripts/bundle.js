// Bundles the command line: one file loads ten times faster than the packages it is made of.
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { parse } from 'yaml';

const models = readdirSync('targets').map((file) => readFileSync(`targets/${file}`, 'utf8'));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { weft: 'src/cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // glpk.js is under the GPL, so it stays a separate package.
  external: ['glpk.js'],
  banner: {
    js: "import { createRequire as bundleRequire } from 'node:module'; const require = bundleRequire(import.meta.url);",
  },
  define: { PARSED_MODELS: JSON.stringify(JSON.stringify(models.map((text) => [text, parse(text)]))) },
  logLevel: 'warning',
});
chmodSync('dist/weft.js', 0o755);

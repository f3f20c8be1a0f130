import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { buildText } from './helpers/compile.js';

const PAGES = [
  'README.md',
  'examples/README.md',
  ...['docs', 'spec'].flatMap((folder) => readdirSync(folder).map((name) => join(folder, name))),
].filter((path) => path.endsWith('.md'));

const SPECIFICATIONS = PAGES.flatMap((page) =>
  Array.from(readFileSync(page, 'utf8').matchAll(/^```weft\n([^]*?)^```/gm), (match) => [page, match[1]]),
);

test.each(SPECIFICATIONS)('a specification in %s builds without a warning', async (_, text) => {
  expect((await buildText(text)).warnings).toEqual([]);
});

function anchorsOf(page: string) {
  return Array.from(readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm), (match) =>
    match[1]
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const links = Array.from(
    readFileSync(page, 'utf8').matchAll(/\]\(([^)#\s]*)(?:#([^)]*))?\)/g),
    ([, path, anchor]) => ({ path: path ? join(dirname(page), path) : page, anchor }),
  );
  expect(
    links.filter(({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor))),
  ).toEqual([]);
});

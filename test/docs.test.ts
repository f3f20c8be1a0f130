import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { renderDiagnostic } from '../src/diagnostics/render.js';
import type { Format } from '../src/frontends/formats.js';
import { unique } from '../src/support/collections.js';
import { readDevice } from '../src/target/model-file.js';
import { compileText } from './helpers/compile.js';
import { folderWith, runQuietly, weft } from './helpers/tools.js';

const PAGES = [
  'README.md',
  'examples/README.md',
  ...['docs', 'spec'].flatMap((folder) => readdirSync(folder).map((name) => join(folder, name))),
].filter((path) => path.endsWith('.md'));

const blocksOf = (page: string) =>
  Array.from(readFileSync(page, 'utf8').matchAll(/^```([\w-]*)\n([^]*?)^```/gm), ([, language, text]) => ({
    page,
    language,
    text,
  }));
const BLOCKS = PAGES.flatMap(blocksOf);
const written = (...languages: string[]) => BLOCKS.filter(({ language }) => languages.includes(language));

test('each block is in a language that is tested here, or is plain text', () => {
  expect(
    BLOCKS.filter(({ language }) => !/^(weft|weft-part|yaml|lua|js|sh|make|text)$/.test(language)),
  ).toEqual([]);
});

test.each(written('weft', 'yaml', 'lua'))(
  'the $language in $page builds without a warning',
  async ({ language, text }) => {
    if (text.includes('lutInputs:')) expect(readDevice({ path: 'device.yaml', text }).lutInputs).toBe(4);
    else
      expect(
        (await compileText(text, { format: language as Format })).diagnostics.map(renderDiagnostic),
      ).toEqual([]);
  },
);

const FACE = '{ valid; ready; data[8]; }';
const CLOCKED = 'clock clk; reset rst;';

/** What each part of a specification needs around it, by words that only that part has. */
const SURROUNDINGS: Record<string, (part: string) => string> = {
  'tile(ID': (part) => `const N = 2; module tile(ID) {} system top { ${part} }`,
  'lane[i]': (part) =>
    `module lanes(N = 2, W = 8) { ${part} } system top { instance u: lanes; export u.lane[*]; }`,
  exclusive: (part) => `system top { ${CLOCKED} input s[5] ${FACE} output k ${FACE}
    for i in 0..2 { link read[i]: s[i] -> k; } link wr_a: s[2] -> k; link wr_b: s[3] -> k; link wr_c: s[4] -> k; ${part} }`,
  topology: (part) => `module core { output req ${FACE} } module memory { input req ${FACE} }
    system top { ${CLOCKED} instance cpu[2]: core; instance mem[2]: memory;
      for i in 0..2 { link cpu[i].req -> mem[i].req; } ${part} }`,
  network: (part) => `module sender { output out ${FACE} } module receiver { input in ${FACE} }
    system top { ${CLOCKED} instance a: sender; instance b: receiver; ${part} }`,
};

test.each(written('weft-part'))(
  'a part of a specification in $page builds without a warning',
  async ({ text }) => {
    const [, surround] = Object.entries(SURROUNDINGS).find(([words]) => text.includes(words));
    expect((await compileText(surround(text))).diagnostics.map(renderDiagnostic)).toEqual([]);
  },
);

/** The pages' lines that start with `npm` are about the checkout. */
const NPM_LINE = /^npm .*\n/gm;
const NPM_LINES = written('sh').flatMap(({ text }) => text.match(NPM_LINE) ?? []);

test('the only npm lines that no test runs are those that install and start the tests', () => {
  expect(NPM_LINES.filter((line) => !line.includes('test:random'))).toEqual([
    'npm ci && npm link\n',
    'npm test\n',
  ]);
});

test.each(NPM_LINES.filter((line) => line.includes('test:random')))(
  'cut down to one system, this runs: %s',
  (line) => {
    const command = line.replace(/#.*/, '').trim();
    expect(
      runQuietly('sh', ['-c', `${command} ${command.includes(' -- ') ? '' : '--'} --count 1`], '.'),
    ).toMatch(/\d {2}systems/);
  },
);

test.each(unique(written('sh', 'js', 'make').map(({ page }) => page)))(
  'the commands and programs in %s run',
  (page) => {
    const folder = folderWith({
      'package.json': '{ "type": "module" }',
      'bin/.keep': '',
      'node_modules/.keep': '',
    });
    for (const [target, link] of [
      ['examples', 'examples'],
      ['.', 'node_modules/weft'],
      ['dist/weft.js', 'bin/weft'],
    ])
      symlinkSync(resolve(target), join(folder, link));
    const save = (name: string, text: string) => writeFileSync(join(folder, name), text);
    const execute = (script: string) => runQuietly('sh', ['-ec', `PATH="$PWD/bin:$PATH"\n${script}`], folder);
    for (const { language, text } of blocksOf(page)) {
      if (language === 'weft') save(`${text.match(/(?<=^system )\w+/gm).at(-1)}.weft`, text);
      if (text.includes('lutInputs:')) save(`${/^name: (.*)/m.exec(text)[1]}.yaml`, text);
      if (language === 'js' || language === 'make') save(language === 'js' ? 'program.js' : 'Makefile', text);
      const script = {
        js: 'node program.js',
        make: 'make',
        sh: text.replace(NPM_LINE, '').replaceAll('--diagnostics json', '$& 2>&1'),
      }[language];
      if (script) expect(execute(script)).not.toBe('');
    }
  },
);

test('each npm script that the pages name is there', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const named = PAGES.flatMap((page) => readFileSync(page, 'utf8').match(/(?<=npm run )[\w:-]+/g) ?? []);
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
});

test('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !readFileSync('README.md', 'utf8').includes(`(${page})`))).toEqual(
    [],
  );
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

test("the README's picture is what its specification gives", () => {
  const folder = folderWith({
    'farm.weft': blocksOf('README.md').find(({ language }) => language === 'weft').text,
  });
  weft(['build', 'farm.weft', '-o', '.', '--svg'], folder);
  return expect(readFileSync(join(folder, 'farm.netlist.svg'), 'utf8')).toMatchFileSnapshot(
    '../docs/farm.netlist.svg',
  );
});

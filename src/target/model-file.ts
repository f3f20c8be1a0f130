// Reads and writes the YAML form of a device model.
import { Document, isMap, isScalar, isSeq, type Node, parseDocument, visit } from 'yaml';
import { refuse } from '../diagnostics/diagnostic.js';
import type { SourceFile, Span } from '../diagnostics/source.js';
import { suggest } from '../diagnostics/suggest.js';
import {
  ARC_NAMES,
  type Area,
  DELAY_STYLES,
  type Depths,
  type Device,
  type Measurement,
  type Target,
} from './target.js';

const FORMAT_VERSION = 1;

/** A YAML node that knows its place, for messages. */
class Field {
  constructor(
    private readonly node: unknown,
    private readonly name: string,
    private readonly around: Span,
  ) {}

  private get span(): Span {
    const range = (this.node as Node | null)?.range;
    return range ? { file: this.around.file, start: range[0], end: range[1] } : this.around;
  }

  fail(problem: string, hint?: string): never {
    return refuse('bad-device-model', this.span, `${this.name} ${problem}`, { hint });
  }

  entries(known?: readonly string[]): [string, Field][] {
    if (!isMap(this.node)) this.fail('must be a mapping');
    return this.node.items.map(({ key, value }) => {
      const name = String(key);
      if (known && !known.includes(name))
        new Field(key, `\`${name}\``, this.span).fail('is not known here', suggest(name, known));
      return [name, new Field(value, `\`${name}\``, this.span)];
    });
  }

  get(key: string): Field {
    return this.entries().find(([name]) => name === key)?.[1] ?? this.fail(`has no \`${key}\``);
  }

  items(): Field[] {
    if (!isSeq(this.node) || this.node.items.length === 0) this.fail('must be a list that is not empty');
    return this.node.items.map((item) => new Field(item, `an entry of ${this.name}`, this.span));
  }

  number(least = 0): number {
    const value = isScalar(this.node) ? this.node.value : null;
    return typeof value === 'number' && value >= least && value < Infinity
      ? value
      : this.fail(`must be a number of at least ${least}`);
  }

  text(): string {
    const value = isScalar(this.node) ? this.node.value : null;
    return typeof value === 'string' ? value : this.fail('must be text');
  }

  pattern(): string {
    try {
      return new RegExp(this.text()).source;
    } catch (error) {
      if (error instanceof SyntaxError) this.fail('must be a regular expression');
      throw error;
    }
  }
}

function rootOf(file: SourceFile): Field {
  const document = parseDocument(file.text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) refuse('bad-device-model', { file, start: error.pos[0], end: error.pos[1] }, error.message);
  const root = new Field(document.contents, 'the device model', { file, start: 0, end: 0 });
  root.entries([
    'version',
    'name',
    'description',
    'lutInputs',
    'synthesis',
    'cells',
    'delay',
    'measurements',
  ]);
  if (root.get('version').number() !== FORMAT_VERSION)
    root.get('version').fail(`must be ${FORMAT_VERSION} for this version of weft`);
  return root;
}

function deviceIn(root: Field): Device {
  const [cells, delay] = [root.get('cells'), root.get('delay')];
  const style = delay.get('style');
  return {
    name: root.get('name').text(),
    description: root.get('description').text(),
    lutInputs: root.get('lutInputs').number(3),
    synthesis: root.get('synthesis').text(),
    cells: {
      lut: cells.get('lut').pattern(),
      ff: cells.get('ff').pattern(),
      lutram: Object.fromEntries(
        cells
          .get('lutram')
          .entries()
          .map(([type, luts]) => [type, luts.number()]),
      ),
    },
    delay: {
      style:
        DELAY_STYLES.find((known) => known === style.text()) ??
        style.fail('is not a style of delay', suggest(style.text(), DELAY_STYLES)),
      words: delay.get('words').number(2),
    },
  };
}

function measurementIn(row: Field): Measurement {
  const area = (field: Field): Area => {
    const [luts, ffs, lutram] = field.items().map((item) => item.number());
    return luts === undefined || ffs === undefined || lutram === undefined
      ? field.fail('must be [luts, ffs, lutram]')
      : { luts, ffs, lutram };
  };
  const depths: Depths = Object.fromEntries(
    row
      .get('depths')
      .entries(ARC_NAMES)
      .map(([name, depth]) => [name, depth.number()]),
  );
  return {
    size: row.get('size').number(1),
    fixed: area(row.get('fixed')),
    perBit: area(row.get('perBit')),
    depths,
  };
}

/** Reads the description of a device, which is all that measuring it needs. */
export function readDevice(file: SourceFile): Device {
  return deviceIn(rootOf(file));
}

export function readTarget(file: SourceFile, variants: string[]): Target {
  const root = rootOf(file);
  const measured = root.get('measurements');
  const rows = (variant: string): Measurement[] =>
    measured
      .get(variant)
      .items()
      .map(measurementIn)
      .sort((a, b) => a.size - b.size);
  return { ...deviceIn(root), measurements: new Map(variants.map((variant) => [variant, rows(variant)])) };
}

export function writeTarget({ measurements, ...device }: Target, comment: string): string {
  const triple = ({ luts, ffs, lutram }: Area): number[] =>
    [luts, ffs, lutram].map((value) => Number(value.toFixed(2)));
  const rows = [...measurements].map(([variant, list]) => [
    variant,
    list.map((row) => ({ ...row, fixed: triple(row.fixed), perBit: triple(row.perBit) })),
  ]);
  const document = new Document({
    version: FORMAT_VERSION,
    ...device,
    measurements: Object.fromEntries(rows) as unknown,
  });
  visit(document, {
    Map(_, node) {
      node.flow = node.has('size');
    },
  });
  document.commentBefore = comment.replace(/^/gm, ' ');
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

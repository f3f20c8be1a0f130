import type { VerilogPort } from '../design/component.js';
import { append, groupBy, largest } from '../support/collections.js';
import { type Bits, bitsOf, coalesced, type Expression, type Net, type Piece, slice } from './bits.js';
import { sizedLiteral, stringLiteral } from './literals.js';
import type { Connection, Item, RtlModule } from './module.js';

const LINE_WIDTH = 110;

/** Breaks text at spaces; each line starts with `prefix`, and those after the first with `hang` too. */
function wrapped(text: string, prefix: string, hang = ''): string[] {
  if (prefix.length + text.length <= LINE_WIDTH) return [prefix + text];
  const lines: string[] = [];
  let line = '';
  for (const word of text.split(' ')) {
    if (line.trim() && prefix.length + line.length + word.length >= LINE_WIDTH) {
      lines.push(prefix + line);
      line = hang + word;
    } else {
      line += line ? ` ${word}` : word;
    }
  }
  return [...lines, prefix + line];
}

function rangeText(width: number): string {
  return width > 1 ? `[${width - 1}:0]` : '';
}

function pieceText(piece: Piece): string {
  if ('value' in piece) return sizedLiteral(piece.width, piece.value);
  const { net, offset, width, inverted } = piece;
  const select = width === net.width ? '' : width === 1 ? `[${offset}]` : `[${offset + width - 1}:${offset}]`;
  return `${inverted ? '~' : ''}${net.name}${select}`;
}

function bitsText(bits: Bits): string {
  const texts = coalesced(bits.pieces()).map(pieceText).reverse();
  return texts.length === 1 ? texts.join('') : `{${texts.join(', ')}}`;
}

function expressionText(expression: Expression): string {
  return expression.map((part) => (typeof part === 'string' ? part : bitsText(part))).join('');
}

function withCommas(entries: string[][]): string[] {
  return entries.flatMap((lines, at) =>
    at === entries.length - 1 ? lines : [...lines.slice(0, -1), `${lines.at(-1)},`],
  );
}

/** `.name(value)`; a list of words is most significant first, and takes a line for each if it is long. */
function named(name: string, column: number, value: string | string[]): string[] {
  const start = `.${name.padEnd(column)}(`;
  const flat = typeof value === 'string' ? value : `{${value.join(', ')}}`;
  if (typeof value === 'string' || start.length + flat.length < LINE_WIDTH - 8)
    return wrapped(`${start}${flat})`, '    ', '  ');
  const words = value.every((word) => !word.includes(','))
    ? wrapped(value.join(', '), '      ')
    : withCommas(value.map((word) => wrapped(word, '      ', '  ')));
  return [`    ${start}{`, ...words, '    })'];
}

function connectionText(connection: Connection): string | string[] {
  const value = 'reads' in connection ? connection.reads : connection.drives;
  return Array.isArray(value) ? value.map(bitsText).reverse() : bitsText(value);
}

function itemLines(item: Item): string[] {
  if (item.kind === 'comment')
    return [
      '',
      ...item.text
        .split('\n')
        .filter(Boolean)
        .flatMap((line) => wrapped(line, '  // ')),
    ];
  if (item.kind === 'assign')
    return wrapped(`assign ${bitsText(item.target)} = ${expressionText(item.value)};`, '  ', '    ');
  const list = (entries: [string, string | string[]][]): string[] => {
    const column = largest(entries, ([name]) => name.length);
    return withCommas(entries.map(([name, value]) => named(name, column, value)));
  };
  const brief = `  ${item.module} #(${item.parameters.map(([name, value]) => `.${name}(${String(value)})`).join(', ')}) ${item.name} (`;
  const fits = brief.length <= LINE_WIDTH && item.parameters.every(([, value]) => typeof value === 'string');
  const head =
    item.parameters.length === 0
      ? [`  ${item.module} ${item.name} (`]
      : fits
        ? [brief]
        : [`  ${item.module} #(`, ...list(item.parameters), `  ) ${item.name} (`];
  return [
    ...head,
    ...list(item.ports.map(([name, connection]) => [name, connectionText(connection)])),
    '  );',
  ];
}

/** The bits of inputs and nets that nothing reads. */
function unreadBits(module: RtlModule): Bits[] {
  const reads = new Map<Net, Piece[]>();
  for (const item of module.items) {
    const values =
      item.kind === 'assign'
        ? item.value
        : item.kind === 'instance'
          ? item.ports.flatMap(([, connection]) => ('reads' in connection ? connection.reads : []))
          : [];
    for (const value of values) {
      if (typeof value !== 'string')
        for (const piece of value.pieces()) if ('net' in piece) append(reads, piece.net, piece);
    }
  }
  const nets = [
    ...[...module.ports.values()].filter((port) => port.direction === 'input'),
    ...[...module.nets].filter((net) => !module.sharedNets.has(net)),
  ];
  return nets.flatMap((net) => {
    if (net.name.startsWith('unused_')) return [];
    const ranges = (reads.get(net) ?? [])
      .map((piece) => ({ offset: 'net' in piece ? piece.offset : 0, width: piece.width }))
      .sort((a, b) => a.offset - b.offset);
    const gaps: Bits[] = [];
    let covered = 0;
    for (const { offset, width } of [...ranges, { offset: net.width, width: 0 }]) {
      if (offset > covered) gaps.push(slice(bitsOf(net), covered, offset - covered));
      covered = Math.max(covered, offset + width);
    }
    return gaps;
  });
}

function unusedLines(module: RtlModule): string[] {
  const unread = unreadBits(module);
  if (unread.length === 0) return [];
  const name = module.names.claim('unused');
  return [
    '',
    '  // Signals that nothing here needs.',
    `  logic ${name};`,
    ...wrapped(`assign ${name} = &{${unread.map(bitsText).join(', ')}};`, '  ', '    '),
  ];
}

function checkLines({ checks, probes }: RtlModule): string[] {
  if (checks.length === 0) return [];
  const updates = groupBy(probes, ({ clock }) => clock && bitsText(clock));
  const blocks = [...groupBy(checks, (check) => bitsText(check.clock))].flatMap(([clock, group]) => [
    '',
    `  always @(posedge ${clock}) begin`,
    ...(updates.get(clock) ?? []).flatMap(({ net, next }) =>
      wrapped(`${net.name} <= ${expressionText(next)};`, '    ', '    '),
    ),
    ...group.flatMap(({ reset, failure, message, shown }) => {
      const inReset = bitsText(reset);
      const running =
        inReset === "1'b0" ? '' : `${inReset.startsWith('~') ? inReset.slice(1) : `!${inReset}`} && `;
      return [
        ...wrapped(`if (${running}${expressionText(failure)})`, '    ', '    '),
        `      $error(${stringLiteral(`weft: ${message}`)}${shown ? `, ${bitsText(shown)}` : ''});`,
      ];
    }),
    '  end',
  ]);
  const declarations = probes.flatMap(({ net, clock, next }) => {
    const declared = [clock ? 'logic' : 'wire', rangeText(net.width), net.name].filter(Boolean).join(' ');
    return wrapped(`${declared} = ${clock ? "'0" : expressionText(next)};`, '  ', '    ');
  });
  return [
    '',
    '`ifndef SYNTHESIS',
    '  // Checks that the modules keep the promises of the specification.',
    ...declarations,
    ...blocks,
    '`endif',
  ];
}

export function printModule(module: RtlModule, header: string[]): string {
  const ports = [...module.ports.values()];
  const declared = <N extends Net>(nets: N[], kind: (net: N) => string): string[] => {
    const column = largest(nets, (net) => rangeText(net.width).length);
    return nets.map(
      (net) => `  ${kind(net)} ${column > 0 ? `${rangeText(net.width).padEnd(column)} ` : ''}${net.name}`,
    );
  };
  const portKind = ({ direction }: VerilogPort): string =>
    `${direction.padEnd(6)} ${direction === 'inout' ? 'wire ' : 'logic'}`;
  // A paragraph that came to nothing but wires leaves no comment behind.
  const items = module.items.filter(
    (item, at) => item.kind !== 'comment' || (module.items[at + 1]?.kind ?? 'comment') !== 'comment',
  );
  const body = [
    ...declared([...module.nets], (net) => (module.sharedNets.has(net) ? 'wire ' : 'logic')).map(
      (line) => `${line};`,
    ),
    ...items.flatMap(itemLines),
    ...unusedLines(module),
    ...checkLines(module),
  ];
  return [
    ...header.flatMap((line) => wrapped(line, '// ')),
    `module ${module.name} (`,
    ...withCommas(declared(ports, portKind).map((line) => [line])),
    ');',
    ...(body[0] === '' ? body.slice(1) : body),
    'endmodule',
    '',
  ].join('\n');
}

// Says why the parser could not read some Verilog.
import type { Node } from 'web-tree-sitter';
import { isVerilogKeyword } from '../design/verilog-names.js';
import { shownCharacter } from '../support/text.js';

export interface Mistake {
  /** Of the preprocessed text, counted from 0. */
  row: number;
  hint: string;
}

const STRINGS = /"(?:[^"\\\n]|\\.)*"/g;

const CAUSES: [RegExp, (found: string) => string | null][] = [
  [
    /[^\s!-~]/gu,
    (character) =>
      `outside strings and comments, Verilog takes only ASCII, and not ${shownCharacter(character)}: use straight quotes, and - for a minus`,
  ],
  [
    /(?<![\w$])(?:module|endmodule|input|output|inout|parameter)(?=\s+[\w[]|\s*$)/gi,
    (word) =>
      word === word.toLowerCase() ? null : `keywords are in lower case: write \`${word.toLowerCase()}\``,
  ],
  [
    /\b(?:input|output|inout)\b[^,;()]{0,200}?\b\w+(?=\s*[,;)])/g,
    (declaration) => {
      const name = /\w+$/.exec(declaration)?.[0] ?? '';
      return isVerilogKeyword(name)
        ? `\`${name}\` is a keyword of SystemVerilog, which weft writes: rename the port, or wrap the module`
        : null;
    },
  ],
];

/** The first place where the parser lost its way. */
function firstError(node: Node): Node {
  const inner = node.children.find((child) => child.hasError);
  return inner && !node.isError ? firstError(inner) : node;
}

/** A slip that is plain from the text alone. */
export function slipIn(node: Node): Mistake | null {
  const text = node.text.replace(STRINGS, '""');
  for (const [pattern, hintFor] of CAUSES) {
    for (const { 0: found, index } of text.matchAll(pattern)) {
      const hint = hintFor(found);
      if (hint) return { row: node.startPosition.row + text.slice(0, index).split('\n').length - 1, hint };
    }
  }
  return null;
}

export function mistakeIn(node: Node): Mistake {
  // `Module m(…);` can parse as an instance, and leave only its `endmodule` unread.
  const before = node.isError ? node.previousNamedSibling : null;
  return (
    slipIn(node) ??
    (before && slipIn(before)) ?? {
      row: firstError(node).startPosition.row,
      hint: 'if it needs macros or include files, give them with --macro and -I',
    }
  );
}

import { plural } from '../support/text.js';
import type { Diagnostic } from './diagnostic.js';
import { positionOf, type Span } from './source.js';

const EXCERPT_WIDTH = 140;

function excerpt(span: Span, heading: string): string[] {
  const { line, column, lineText } = positionOf(span);
  const from = lineText.length > EXCERPT_WIDTH ? Math.max(0, column - EXCERPT_WIDTH / 2) : 0;
  const shown = lineText.slice(from, from + EXCERPT_WIDTH).replace(/\p{Cc}/gu, ' ');
  const indent = column - 1 - from;
  const marker = '^'.repeat(Math.max(1, Math.min(span.end - span.start, shown.length - indent)));
  const gutter = String(line).padStart(5);
  return [
    `${span.file.path}:${line}:${column}: ${heading}`,
    `${gutter} | ${shown}`,
    `${' '.repeat(gutter.length)} | ${' '.repeat(indent)}${marker}`,
  ];
}

export function renderDiagnostic(diagnostic: Diagnostic): string {
  const { severity, code, span, message, hint, notes = [], repeats } = diagnostic;
  const lines = excerpt(span, `${severity}: ${message} [${code}]`);
  if (repeats > 0) lines.push(`      = and ${plural(repeats, 'more time')} at this place`);
  if (hint) lines.push(`      = hint: ${hint}`);
  for (const note of notes) lines.push(...excerpt(note.span, `note: ${note.message}`));
  return lines.join('\n');
}

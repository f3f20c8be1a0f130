export type Row = (string | number)[];

/** As Markdown, so that it can go into docs/benchmarks.md as it is. */
export function printTable(title: string, [head = [], ...rows]: Row[]): void {
  const widths = head.map((_, column) =>
    Math.max(...[head, ...rows].map((row) => String(row[column]).length)),
  );
  const line = (cells: Row): string =>
    `| ${widths.map((width, column) => String(cells[column]).padEnd(width)).join(' | ')} |`;
  console.log(
    [`\n## ${title}\n`, line(head), line(widths.map((width) => '-'.repeat(width))), ...rows.map(line)].join(
      '\n',
    ),
  );
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

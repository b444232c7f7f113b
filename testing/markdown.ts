/** Markdown for the generated pages of the solver and its cases. */

/** A table whose columns are aligned. The first row is its heading. */
export function alignedTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = cells[0].map((_, k) => Math.max(...cells.map((row) => row[k].length)));
  const [heading, ...body] = cells.map((row) => row.map((cell, k) => cell.padEnd(widths[k])));
  return [heading, widths.map((width) => '-'.repeat(width)), ...body].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

/** The items under each key, in the order in which the keys first appear. */
export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  return [...new Set(items.map(keyOf))].map((key) => [key, items.filter((item) => keyOf(item) === key)]);
}

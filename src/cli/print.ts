export function printLines(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}

export function printJson(value: unknown): void {
  printLines([JSON.stringify(value, undefined, 2)]);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}

export function formatCount(count: number, noun = ''): string {
  const digits = count.toLocaleString('en-US');
  return noun ? `${digits} ${noun}${count === 1 ? '' : 's'}` : digits;
}

/** The first `leftAligned` columns hold words, and the rest numbers. */
export function formatTable(rows: readonly (readonly string[])[], leftAligned: number): string[] {
  const widths = rows[0].map((_, column): number =>
    Math.max(...rows.map((row): number => row[column].length)),
  );
  return rows.map((row): string =>
    row
      .map((cell, column): string =>
        column < leftAligned ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
      )
      .join('  ')
      .trimEnd(),
  );
}

// Prints the tables of a benchmark, in Markdown.

export const geometricMean = (/** @type {number[]} */ xs) => Math.exp(xs.reduce((sum, x) => sum + Math.log(x), 0) / xs.length);

export function row(/** @type {(string | number)[]} */ ...cells) {
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(2) : cell)).join(' | ')} |`);
}

export function heading(/** @type {string} */ title, /** @type {string[]} */ ...columns) {
  console.log(`\n${title}\n`);
  row(...columns);
  row(...columns.map(() => '---'));
}

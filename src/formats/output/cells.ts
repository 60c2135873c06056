// The quotes already there count too, so that a reader can take exactly one off again.
const FORMULA = /^'*[=+\-@\t\r]/;
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/** A CSV cell that holds this text, and that no spreadsheet takes for a formula. */
export function textCell(text = ''): string {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Several texts in one cell, with `;` between them. */
export function listCell(items: readonly string[]): string {
  return textCell(items.map((item) => item.replace(/[;\\]/g, '\\$&')).join(';'));
}

const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** Whether a spreadsheet might run a cell that holds this text. An apostrophe before it prevents that. */
export function startsLikeFormula(text: string): boolean {
  return FORMULA_START.test(text);
}

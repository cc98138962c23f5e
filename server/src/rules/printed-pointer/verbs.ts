export interface Verb {
  /** With its flags, as in `%+v`. */
  readonly text: string;
  readonly letter: string;
  /** The words between the verb before and this one. */
  readonly label: string;
  /** Which argument it formats, counting from 0 after the format. */
  readonly operand: number;
}

const VERB = /%[-+# 0]*(?:\*|\d+)?(?:\.(?:\*|\d*))?(?:\[(\d+)\])?([^])/g;

/** The verbs of a format, as `fmt` reads it. */
export function verbsOf(format: string): Verb[] {
  const verbs: Verb[] = [];
  let operand = 0;
  let labelStart = 0;
  for (const { 0: text, 1: position, 2: letter = '', index } of format.matchAll(VERB)) {
    if (letter === '%') continue;
    // This is an index for a width, which is too rare to be worth reading.
    if (letter === '*' || letter === '[') return [];
    const widths = text.split('*').length - 1;
    operand = position ? Number(position) - 1 : operand + widths;
    verbs.push({ text, letter, label: format.slice(labelStart, index), operand: operand++ });
    labelStart = index + text.length;
  }
  return verbs;
}

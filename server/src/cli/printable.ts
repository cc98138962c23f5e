/** A terminal obeys control characters, so none from a file's name, its code or a traced program may reach it. */

/** Keeps the length, so that marks under a line of code stay in place. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, ' ');
}

export function printableLines(text: string): string {
  return text.split(/\r?\n/).map(printable).join('\n');
}

/** `JSON.stringify` escapes only the first 32 of them. */
export function printableJson(value: unknown, indent?: number): string {
  const escape = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value, undefined, indent).replace(/[\u007f-\u009f]/g, escape);
}

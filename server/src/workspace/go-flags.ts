/** The go command's way of reading GOFLAGS and lists of tags. */

/** The last value that GOFLAGS gives the flag. */
export function goFlag(goFlags: string | undefined, name: string): string | undefined {
  const values = quotedFields(goFlags ?? '').flatMap((flag) => {
    const [, given, value] = /^--?([^=]+)=(.*)$/s.exec(flag) ?? [];
    return given === name ? value : [];
  });
  return values.at(-1);
}

/** Commas separate tags, and so do spaces, as they did before Go 1.13. */
export function splitTags(list: string): string[] {
  return quotedFields(list)
    .flatMap((field) => field.split(/[\s,]/))
    .filter((tag) => tag !== '');
}

/** Quotes count only around a whole field, and nothing is escaped inside them. */
function quotedFields(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([whole, double, single]) => double ?? single ?? whole,
  );
}

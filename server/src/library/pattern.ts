/** `{a,b}` is each of its alternatives, `*` any part of one name, and `/...` a package and all below it. */

export function alternativesOf(pattern: string): string[] {
  const group = /\{([^}]*)\}/.exec(pattern);
  if (!group?.[1]) return [pattern];
  return group[1].split(',').flatMap((choice) => alternativesOf(pattern.replace(group[0], choice)));
}

export function regExpOf(pattern: string): RegExp {
  const sources = alternativesOf(pattern).map((name) =>
    name.replaceAll('.', '\\.').replaceAll('*', '\\w*').replace('/\\.\\.\\.', '(?:/.*)?'),
  );
  return new RegExp(`^(?:${sources.join('|')})$`);
}

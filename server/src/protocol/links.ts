/** VS Code reads a notification or a status for links, and it may quote the user's code or a path. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}

const picturePattern = /^!\[(.*)\]\(([\w./-]+)\)\n\n/gm;
const linkPattern = /(?<!!)\[([^[\]]*)\]\(([\w./-]+)\)/g;

/**
 * VS Code shows a picture or follows a link on an extension's page only if it is on the web: it refuses the
 * extension's own files and `data:`. So they lead to the repository that GITHUB_REPOSITORY names, or are left out.
 */
export function extensionPage(markdown, { GITHUB_REPOSITORY, GITHUB_SHA = 'HEAD' }) {
  if (!GITHUB_REPOSITORY) return markdown.replace(picturePattern, '').replace(linkPattern, '$1');
  const address = (kind, path) => `https://github.com/${GITHUB_REPOSITORY}/${kind}/${GITHUB_SHA}/${path}`;
  return markdown
    .replace(picturePattern, (_picture, text, path) => `![${text}](${address('raw', path)})\n\n`)
    .replace(linkPattern, (_link, text, path) => `[${text}](${address('blob', path)})`);
}

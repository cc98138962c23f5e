import { randomUUID } from 'node:crypto';

export interface PageResources {
  script: string;
  styles: string;
  /** The origin that they and the icon font are served from. */
  source: string;
}

/**
 * The policy admits the extension's own files and nothing remote. Mermaid sizes its nodes with inline
 * styles, and a PNG is made from a `data:` image, so those two are allowed.
 */
export function pageHtml({ script, styles, source }: PageResources): string {
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${source} 'unsafe-inline'`,
    `font-src ${source}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />
    <title>Memory diagram</title>
    <link rel="stylesheet" href="${styles}" />
  </head>
  <body>
    <script nonce="${nonce}" src="${script}"></script>
  </body>
</html>`;
}

import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { noticesFor } from './notices.mjs';
import { root } from './project.mjs';

/** An esbuild plugin that writes the player's script and styles as one page. server/src/diagram/html.ts fills its slots. */
export const playerPage = {
  name: 'player-page',
  setup(builder) {
    builder.onEnd(({ errors, outputFiles, metafile }) => {
      if (errors.length > 0) return;
      const textOf = (extension) => outputFiles.find(({ path }) => path.endsWith(extension)).text;
      const ownLicence = readFileSync(join(root, 'LICENSE'), 'utf8');
      const notices = `${ownLicence}\n${noticesFor(Object.keys(metafile.inputs), { isBrief: true })}`;
      const page = pageOf(textOf('.js'), textOf('.css'), notices);
      writeFileSync(join(builder.initialOptions.outdir, 'player.html'), page);
    });
  },
};

/** The policy lets this one script run and nothing load. The icons are `data:` images in the styles. */
function pageOf(script, styles, notices) {
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Pointee">
<title>Memory of <!--name--></title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<p class="unplayed">This page steps through the memory of <!--name-->. It needs JavaScript, so open it in a web browser.</p>
<script type="application/json" id="recording"><!--recording--></script>
<script>${script}</script>
</body>
</html>
<!--
These notices are for the page's script, styles and icons, and not for the Go code that it shows.

${notices.replaceAll('-->', '-- >')}-->
`;
}

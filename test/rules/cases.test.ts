import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { FactCache } from '../../server/src/flow/cache';
import { toWorkspacePath } from '../../server/src/host/disk';
import { rules } from '../../server/src/rules/catalogue';
import type { Finding } from '../../server/src/rules/finding';
import { findingsOf } from '../support/findings';
import { needsGo } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';

const root = toWorkspacePath(join(__dirname, 'cases'));
const workspace = nodeWorkspace({ roots: [root] });
const cache = new FactCache();

function wantedIn(text: string) {
  return text.split('\n').flatMap((line, index) => {
    const rule = /\/\/ want ([a-z-]+(?: as a hint)?)/.exec(line)?.[1];
    return rule ? [`${index + 1} ${rule}`] : [];
  });
}

function labelOf({ rule, severity }: Finding) {
  const usual = rules.find(({ id }) => id === rule)!.severity;
  return severity === 'hint' && usual === 'warning' ? `${rule} as a hint` : rule;
}

for (const group of ['bugs', 'clean', 'shapes', 'unresolved']) {
  for (const name of readdirSync(join(root, group))) {
    test(`${group}/${name}`, needsGo, () => {
      for (const path of workspace.expand([`./${group}/${name}/...`], root)) {
        const at = workspace.file(path);
        const wanted = wantedIn(at.file.text);
        const isAboutRule = (rule: string) => name.startsWith(rule) || at.file.text.includes(`want ${rule}`);
        const found = findingsOf(cache, at)
          .filter(({ severity, rule }) => severity === 'warning' || isAboutRule(rule))
          .map((finding) => `${at.file.lines.lineOf(finding.node.start)} ${labelOf(finding)}`);
        assert.deepEqual(new Set(found), new Set(wanted), path);
      }
    });
  }
}

test('every rule has a case that it finds and one that it leaves alone', () => {
  const [bugs, clean] = ['bugs', 'clean'].map((group) => readdirSync(join(root, group)));
  const uncovered = rules.filter(
    ({ id }) => !clean!.includes(id) || !bugs!.some((name) => name.startsWith(id)),
  );
  assert.deepEqual(uncovered, []);
});

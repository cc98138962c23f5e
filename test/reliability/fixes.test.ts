import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { takeAll } from '../../server/src/base/steps';
import type { AvailableFix } from '../../server/src/edit/fix';
import type { Finding } from '../../server/src/rules/finding';
import { FileCheck, fixesOf } from '../../server/src/service/check';
import type { Service } from '../../server/src/service/service';
import { declarationAt } from '../../server/src/syntax/walk';
import { editedFiles } from '../support/fixes';
import { fixture } from '../support/fixture';
import { needsGo } from '../support/needs';
import { propertyRuns } from '../support/property';
import { serviceOn } from './answers';
import { corpusPaths, originalText } from './corpus';

/** Each makes one kind of mistake all over a file. */
const slips: Record<string, (text: string) => string> = {
  none: (text) => text,
  'receivers by value': (text) => text.replace(/^(func \(\w+ )\*/gm, '$1'),
  'parameters by value': (text) => text.replace(/^(func .*?\w\(.*?\w )\*(?=\w+[,)])/gm, '$1'),
  'elements by value': (text) => text.replace(/(:= )&(?=[\w.]+\[)/g, '$1'),
  'declaring for assigning': (text) => text.replace(/^(\t\t+\w+) = /gm, '$1 := '),
  'maps not made': (text) => text.replace(/^(\t+)(\w+) := make\((map\[.*\w)\)$/gm, '$1var $2 $3'),
  'pointers not made': (text) =>
    text.replace(/^(\t+)(\w+) := (?:new\((\w+)\)|&(\w+)\{\})$/gm, '$1var $2 *$3$4'),
  'a length for a capacity': (text) => text.replace(/(make\(\[\][\w.*]+), 0, /g, '$1, '),
  'values for addresses': (text) => text.replace(/(, |\()&(?=\w+\))/g, '$1'),
};

const FINDINGS_PER_FILE = 4;

/** Fixes edit only the user's own code, so the file's package becomes that of a module in memory. */
async function serviceWith(path: string, text: string): Promise<Service> {
  const others = readdirSync(dirname(path)).filter((name) => /(?<!_test)\.go$/.test(name));
  const { workspace } = await fixture('//- _.go\npackage m', { go: true });
  const service = serviceOn(workspace);
  for (const name of others) service.setBuffer(`/m/${name}`, originalText(`${dirname(path)}/${name}`));
  service.setBuffer(`/m/${basename(path)}`, text);
  return service;
}

function assertMends(service: Service, path: string, finding: Finding, fix: AvailableFix): void {
  // Mending one mistake may uncover another of the same rule, so the message must match too.
  const { file, node, rule, message } = finding;
  const position = file.declarations.indexOf(declarationAt(file, node.start)!);
  const count = () => {
    const check = new FileCheck(service, path);
    return check
      .findingsIn(check.at.file.declarations[position])
      .filter((found) => found.rule === rule && found.message === message).length;
  };
  const before = count();
  const story = `"${fix.title}" for line ${file.lines.lineOf(node.start)}: ${message}`;
  const brokenIn = (edited: string) =>
    service.workspace.file(edited).file.declarations.filter((each) => each.gaps().length > 0).length;
  service.tentatively(() => {
    for (const [edited, text] of editedFiles(fix)) {
      const broken = brokenIn(edited);
      service.setBuffer(edited, text);
      assert.equal(brokenIn(edited), broken, `a syntax error after ${story}`);
    }
    assert.ok(count() < before, `${rule} remains after ${story}`);
  });
}

test('in real code with mistakes put in, every fix parses and removes its finding', needsGo, async (t) => {
  let mended = 0;
  const property = fc.asyncProperty(corpusPaths(), async (original) => {
    const path = `/m/${basename(original)}`;
    const texts = new Set(Object.values(slips).map((slip) => slip(originalText(original))));
    const service = await serviceWith(original, originalText(original));
    for (const text of texts) {
      service.setBuffer(path, text);
      // An edit replaces the trees that findings and fixes point into.
      const findings = () => new FileCheck(service, path).findings();
      const total = findings().length;
      for (let index = 0; index < total; index += Math.ceil(total / FINDINGS_PER_FILE)) {
        for (const choice of takeAll(fixesOf(service, findings()[index])).keys()) {
          const finding = findings()[index];
          const fix = takeAll(fixesOf(service, finding))[choice];
          if (!('edits' in fix)) continue;
          assertMends(service, path, finding, fix);
          mended++;
        }
      }
    }
  });
  await fc.assert(property, { ...propertyRuns(12), includeErrorInReport: true, endOnFailure: true });
  assert.ok(mended > 0);
  t.diagnostic(`${mended} fixes`);
});

// Every feature's answers as plain data, so that two services can be compared. A failure of Pointee's throws.
import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { standpointAt } from '../../client/src/panel/navigator';
import { takeAll } from '../../server/src/base/steps';
import { applyEdits } from '../../server/src/edit/apply';
import type { Fix } from '../../server/src/edit/fix';
import { aliasesAt } from '../../server/src/explain/aliases';
import { hintsIn } from '../../server/src/explain/hints';
import { hoverAt } from '../../server/src/explain/hover';
import { describeVariables } from '../../server/src/explain/variables';
import { FactCache } from '../../server/src/flow/cache';
import { MemoryViews } from '../../server/src/panel/views';
import { refactoringsAt } from '../../server/src/refactor/catalogue';
import type { Finding } from '../../server/src/rules/finding';
import { FileCheck, fixesOf } from '../../server/src/service/check';
import { editsByFile } from '../../server/src/service/fix-all';
import { Service } from '../../server/src/service/service';
import type { Span } from '../../server/src/syntax/ast';
import { parseFile } from '../../server/src/syntax/file';
import type { Declaration, SourceFile } from '../../server/src/syntax/source';
import { attempt, InputError } from '../../server/src/workspace/errors';
import type { PackageFile } from '../../server/src/workspace/package';
import type { Workspace } from '../../server/src/workspace/workspace';

export interface Questions {
  /** Only the declarations that touch this span are asked about. */
  readonly span?: Span;
  /** Hovers and refactorings are asked for at this many places in a declaration, spread evenly. */
  readonly places?: number;
}

const TOKEN = /\/\/.*|"(?:\\.|[^"\\\n])*"|([\p{L}\d_]+|[&*[=])/gu;
const allHints = { address: true, copy: true, heap: true, largeCopyBytes: 8, isSilenced: () => false };
/** Far beyond any honest answer on a busy machine. It only turns a hang into a failure. */
const patienceMs = 120_000;

export function serviceOn(workspace: Workspace, { frugal = false } = {}): Service {
  return new Service(workspace, new FactCache({ frugal }));
}

export function answersOf(service: Service, path: string, questions: Questions = {}) {
  // Unlike a test's timeout, this one interrupts a loop that never yields.
  const ask = () => fileAnswers(service, path, questions);
  return runInNewContext('ask()', { ask }, { timeout: patienceMs }) as ReturnType<typeof ask>;
}

function fileAnswers(service: Service, path: string, { span, places = 40 }: Questions) {
  const check = attempt(() => new FileCheck(service, path));
  if (check instanceof InputError) return { refusal: check.message, declarations: [] };
  const { at } = check;
  const declarations = at.file.declarations
    .filter(({ start, end }) => !span || (start <= span.end && span.start <= end))
    .map((declaration) => declarationAnswers(service, check, declaration, places));
  const variables = span ? [] : describeVariables(service.cache, at);
  return {
    declarations,
    variables: variables.map(({ ident, ...rest }) => ({ start: ident.start, ...rest })),
    missing: service.workspace.missing(path),
  };
}

function declarationAnswers(service: Service, check: FileCheck, declaration: Declaration, places: number) {
  const { at } = check;
  return {
    hoversBeforeCheck: placesIn(declaration, 4).map(
      (offset) => hoverAt(service.cache, at, offset, { format: 'text' })?.markdown,
    ),
    findings: check.findingsIn(declaration).map((finding) => findingRecord(service, finding)),
    places: placesIn(declaration, places).map((offset) => placeAnswers(service, at, offset)),
    hints: hintsIn(service.cache, { pkg: at.pkg, declaration }, allHints),
    memory: declaration.keyword === 'func' ? memoryAnswers(service, declaration) : undefined,
  };
}

function placesIn({ file, start, end }: Declaration, most: number): number[] {
  const tokens = [...file.text.slice(start, end).matchAll(TOKEN)].filter((token) => token[1]);
  const stride = Math.ceil(tokens.length / most);
  return tokens.filter((_, index) => index % stride === 0).map((token) => start + token.index);
}

function placeAnswers({ cache }: Service, at: PackageFile, offset: number) {
  const hover = hoverAt(cache, at, offset, { format: 'rich' });
  return {
    offset,
    hover: hover && [spanText(hover.span), hover.markdown],
    aliases: aliasesAt(cache, at, offset).map(spanText),
    refactorings: refactoringsAt(cache, at, { start: offset, end: offset }).map((refactoring) =>
      // Working one out searches the module, and for GOROOT that is all of it.
      at.pkg.origin === 'workspace' ? fixRecord(refactoring.resolve()) : refactoring.title,
    ),
  };
}

function findingRecord(service: Service, finding: Finding) {
  const { rule, severity, node, message, related } = finding;
  const fixes = takeAll(fixesOf(service, finding));
  fixes.forEach(assertParses);
  return {
    rule,
    severity,
    span: spanText(node),
    message,
    related: related.map((other) => [other.file.path, spanText(other.node), other.message]),
    fixes: fixes.map(fixRecord),
  };
}

function assertParses(fix: Fix): void {
  const brokenIn = (file: SourceFile) => file.declarations.filter((each) => each.gaps().length > 0).length;
  for (const [file, edits] of editsByFile('edits' in fix ? fix.edits : [])) {
    const fixed = applyEdits(file.text, edits);
    assert.ok(brokenIn(parseFile(file.path, fixed)) <= brokenIn(file), `"${fix.title}" gives:\n${fixed}`);
  }
}

function fixRecord(fix: Fix) {
  if ('disabled' in fix) return [fix.title, fix.disabled];
  return [fix.title, ...fix.edits.map((edit) => `${edit.file.path} ${spanText(edit)} ${edit.text}`)];
}

/** The last step and the middle one, as the panel shows them and as Mermaid. */
function memoryAnswers(service: Service, { file, start }: Declaration) {
  const views = new MemoryViews(service);
  const answers = attempt(() => {
    const first = standpointAt({ path: file.path, line: file.lines.lineOf(start) });
    const last = takeAll(views.view({ standpoint: first, move: { to: 'last' } }));
    const middle = takeAll(
      views.view({ standpoint: first, move: { to: 'step', index: last.stepCount >> 1 } }),
    );
    return [last, middle].map((view) => ({
      ...view,
      // Whether the warnings are ready depends on what was asked before, and they are compared as findings.
      awaitsWarnings: undefined,
      remarks: view.remarks.filter(({ kind }) => kind !== 'warning'),
      mermaid: takeAll(views.export({ standpoint: view.standpoint, format: 'mermaid' })),
    }));
  });
  return answers instanceof InputError ? answers.message : answers;
}

function spanText({ start, end }: Span): string {
  return `${start}-${end}`;
}

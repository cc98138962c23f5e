import { interruptibly } from '../base/interruption';
import { remember } from '../base/memo';
import type { Steps } from '../base/steps';
import { withinBudget } from '../flow/budget';
import type { FactCache, Query } from '../flow/cache';
import { factsOf, releaseFacts } from '../flow/facts';
import { warmUp } from '../flow/warm-up';
import { functionsOf } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import { isPlainData } from '../syntax/plain-data';
import type { Declaration } from '../syntax/source';
import { releaseBody } from '../types/package';
import type { PackageFile } from '../workspace/package';
import { rules } from './catalogue';
import type { Finding } from './finding';
import { restsOnOpenEnd } from './open-end';
import type { Rule, Subject } from './rule';

export interface CheckOptions {
  readonly largeCopyBytes: number;
  /** Whether to run the rules that only give hints. */
  readonly hints: boolean;
}

interface Checked {
  readonly findings: Finding[];
  /** False if the function exhausted its budget, so that findings may be missing. */
  readonly complete: boolean;
}

const warningRules = rules.filter(({ severity, alsoWarns }) => severity === 'warning' || alsoWarns);
const queries = new Map<string, Query<IrFunction, Checked>>();

/** Makes `checkDeclaration` quick, in steps, whatever the rules search. It does not yield once that is so. */
export function* prepareDeclaration(
  cache: FactCache,
  at: PackageFile,
  declaration: Declaration,
  options: CheckOptions,
): Steps<void> {
  if (!isChecked(declaration)) return;
  for (const fn of functionsOf({ pkg: at.pkg, declaration })) if (!fn.parent) yield* warmUp(cache, fn);
  yield* interruptibly(() => checkDeclaration(cache, at, declaration, options));
}

export function checkDeclaration(
  cache: FactCache,
  { pkg }: PackageFile,
  declaration: Declaration,
  options: CheckOptions,
): Finding[] {
  if (!isChecked(declaration)) return [];
  const query = queryFor(options);
  return onePerCause(functionsOf({ pkg, declaration }).flatMap((fn) => cache.get(query, fn).findings));
}

/** After `checkDeclaration`: the functions in it that were too tangled to be checked in full. */
export function abandonedIn(
  cache: FactCache,
  { pkg }: PackageFile,
  declaration: Declaration,
  options: CheckOptions,
): IrFunction[] {
  if (!isChecked(declaration)) return [];
  return functionsOf({ pkg, declaration }).filter((fn) => !cache.get(queryFor(options), fn).complete);
}

/** After `checkDeclaration`: it is valid Go, was checked in full, and has no findings. */
export function isClean(
  cache: FactCache,
  at: PackageFile,
  declaration: Declaration,
  options: CheckOptions,
): boolean {
  return (
    declaration.gaps().length === 0 &&
    declaration !== at.file.bareStatements &&
    checkDeclaration(cache, at, declaration, options).length === 0 &&
    abandonedIn(cache, at, declaration, options).length === 0
  );
}

/** Frees all that is known of a checked declaration's body, but what its callers need. */
export function releaseDeclaration(
  cache: FactCache,
  { pkg }: PackageFile,
  declaration: Declaration,
  options: CheckOptions,
): void {
  if (!isChecked(declaration)) return;
  for (const fn of functionsOf({ pkg, declaration })) {
    cache.release(queryFor(options), fn);
    if (!fn.parent) releaseFacts(cache, fn);
  }
  releaseBody({ pkg, declaration });
}

function queryFor(options: CheckOptions): Query<IrFunction, Checked> {
  return remember(queries, `${options.hints} ${options.largeCopyBytes}`, () => ({
    compute: (cache, fn) => checkFunction(cache, fn, options),
  }));
}

/** A declaration that could not be salvaged gets no findings, since what is missing from it could undo them. */
function isChecked(declaration: Declaration): boolean {
  const { keyword } = declaration;
  if ((keyword !== 'func' && keyword !== 'var') || declaration.hasErrors()) return false;
  // Tables can be most of a package's text.
  return keyword === 'func' || !isPlainData(declaration);
}

function checkFunction(cache: FactCache, fn: IrFunction, { hints, largeCopyBytes }: CheckOptions): Checked {
  const subject = { cache, facts: factsOf(cache, fn), home: fn.home, largeCopyBytes };
  const findings: Finding[] = [];
  const complete = withinBudget(fn, () => {
    for (const rule of hints ? rules : warningRules) findings.push(...findingsOf(rule, subject));
    return subject.facts.complete;
  });
  const witnessed = findings.filter((finding) => !restsOnOpenEnd(fn.home, finding));
  return { findings: witnessed, complete: complete ?? false };
}

function findingsOf(rule: Rule, subject: Subject): Finding[] {
  return rule.check(subject).map((report) => ({
    rule: rule.id,
    severity: report.severity ?? rule.severity,
    file: subject.home.declaration.file,
    node: report.node,
    message: report.message,
    related: report.related ?? [],
    fixes: report.fixes ?? (() => []),
  }));
}

function onePerCause(findings: Finding[]): Finding[] {
  if (findings.length < 2) return findings;
  const lineOf = ({ file, node }: Finding): number => file.lines.lineOf(node.start);
  const byLine = new Map<number, Finding[]>();
  for (const finding of findings) remember(byLine, lineOf(finding), () => []).push(finding);
  return findings.filter((finding) => {
    const onLine = byLine.get(lineOf(finding)) ?? [];
    const first = onLine.find((other) => isSameCause(other, finding));
    return first === finding && !onLine.some((other) => supersedes(other, finding));
  });
}

/** Of two findings on one line. */
function isSameCause(a: Finding, b: Finding): boolean {
  return a.rule === b.rule && (a.node.start === b.node.start || a.message === b.message);
}

/** A hint may be switched off, so it never hides a warning. */
function supersedes(finding: Finding, other: Finding): boolean {
  if (finding.severity === 'hint' && other.severity === 'warning') return false;
  return rules.find(({ id }) => id === finding.rule)?.supersedes?.includes(other.rule) ?? false;
}

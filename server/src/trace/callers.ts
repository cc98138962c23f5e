/** The functions that may lead to one, found by the names in their text. Only a run tells which of them do. */
import type { Steps } from '../base/steps';
import { functionsOf } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import { declarationsMentioning } from '../syntax/mentions';
import type { Declaration } from '../syntax/source';
import type { PackageFile } from '../workspace/package';
import { entryPointNamed } from './machine/entry-points';

export interface Caller {
  /** Its name, after its import path if it is in another folder. */
  readonly id: string;
  readonly at: PackageFile;
  readonly declaration: Declaration;
  /** The names by which it may reach the subject. */
  readonly names: ReadonlySet<string>;
}

interface Lead {
  readonly word: string;
  /** The words that led to it, itself included. */
  readonly names: ReadonlySet<string>;
  readonly distance: number;
}

const FARTHEST = 4;
const MOST_LEADS = 40;
/** Code with no test nearby is better shown from a direct caller than from a distant `main`. */
const COST_OF_ORDINARY_CALLER = 2.5;

/** The likeliest to give real values come first: tests, examples and `main`, and then the nearest. */
export function* callersAmong(files: readonly PackageFile[], subject: IrFunction): Steps<Caller[]> {
  const own = subject.home.declaration;
  const costs = new Map<Declaration, { caller: Caller; cost: number }>();
  const leads = firstLeads(subject);
  const note = (at: PackageFile, declaration: Declaration, { names, distance }: Lead): void => {
    if (costs.has(declaration) || (declaration === own && !subject.literal)) return;
    const isEntryPoint = entryPointNamed(declaration) !== undefined;
    const caller = { id: idOf(at, declaration, subject), at, declaration, names };
    const cost = distance + (isEntryPoint ? 0 : COST_OF_ORDINARY_CALLER) - likeness(declaration, own);
    costs.set(declaration, { caller, cost });
    if (isEntryPoint || distance >= FARTHEST) return;
    for (const word of declaration.names.filter((name) => !leads.some((lead) => lead.word === name))) {
      leads.push({ word, names: new Set([...names, word]), distance: distance + 1 });
    }
  };
  if (subject.literal) {
    note({ pkg: subject.home.pkg, file: own.file }, own, { word: '', names: new Set(), distance: 0 });
  }
  for (const [index, lead] of leads.entries()) {
    if (index >= MOST_LEADS) break;
    for (const at of files) {
      for (const declaration of declarationsMentioning(at.file, lead.word)) note(at, declaration, lead);
      yield;
    }
  }
  return [...costs.values()]
    .filter(({ caller }) => canStart(caller.declaration))
    .sort((a, b) => a.cost - b.cost)
    .map(({ caller }) => caller);
}

export function functionOf({ at, declaration }: Caller): IrFunction | undefined {
  return declaration.hasErrors() ? undefined : functionsOf({ pkg: at.pkg, declaration })[0];
}

/** A library may call a method that no one names, such as `String`, so its type is a lead too. */
function firstLeads({ literal, home }: IrFunction): Lead[] {
  if (literal) return [];
  const { names, receiverName } = home.declaration;
  const leads = names.map((word) => ({ word, names: new Set([word]), distance: 1 }));
  if (receiverName) leads.push({ word: receiverName, names: new Set(names), distance: FARTHEST - 1 });
  return leads;
}

function canStart({ keyword, names: [name = ''], receiverName }: Declaration): boolean {
  const isSpecial = receiverName === undefined && /^(_$|init$|TestMain$|Benchmark|Fuzz)/.test(name);
  return keyword === 'func' && !isSpecial;
}

/** Below 1, so that it only breaks ties: `TestReverse` in `list_test.go` is the test of `reverse` in `list.go`. */
function likeness(caller: Declaration, subject: Declaration): number {
  const name = caller.names[0]?.toLowerCase() ?? '';
  const isNamedIn = (part: string | undefined): boolean =>
    part !== undefined && name.includes(part.toLowerCase());
  const isBeside = caller.file.path.replace(/_test\.go$/, '.go') === subject.file.path;
  return [isNamedIn(subject.names[0]), isNamedIn(subject.receiverName), isBeside].filter(Boolean).length / 4;
}

function idOf({ pkg }: PackageFile, { receiverName, names }: Declaration, subject: IrFunction): string {
  const folder = pkg.directory === subject.home.pkg.directory ? undefined : pkg.importPath;
  return [folder, receiverName, names[0]].filter((part) => part !== undefined).join('.');
}

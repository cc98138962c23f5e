/** Compile errors that leave the code's meaning clear, so that it is traced all the same. Each is certain. */
import { functionsOf } from '../ir/functions';
import type { Sentence } from '../protocol/snapshot';
import type { Ident, Node, Span } from '../syntax/ast';
import { indexOfWord } from '../syntax/mentions';
import { walk } from '../syntax/walk';
import type { Home, Variable } from '../types/entity';
import { isFragment } from '../types/faults/certainty';
import type { TypeInfo } from '../types/info';
import { typeInfoOf } from '../types/package';
import type { PackageFile } from '../workspace/package';

export interface Oversight {
  readonly at: Span;
  readonly what: Sentence;
}

/** Pasted code, and a function with gaps, leave things out on purpose. */
export function oversightIn(home: Home): Oversight | undefined {
  const { declaration } = home;
  const { file } = declaration;
  if (isFragment(file) || declaration === file.bareStatements || declaration.gaps().length > 0) {
    return undefined;
  }
  const body = declaration.body();
  if (!body) return undefined;
  const info = typeInfoOf(home);
  return (
    undeclaredName(home, body) ??
    nothingNew(info, body) ??
    unusedVariable(info, body) ??
    unusedLabel(body) ??
    missingReturn(home)
  );
}

export function unusedImport({ pkg, file }: PackageFile): Oversight | undefined {
  const code = file.text.slice(file.imports.at(-1)?.end);
  if (isFragment(file) || file.declarations.some((declaration) => declaration.gaps().length > 0)) {
    return undefined;
  }
  for (const spec of file.imports.flatMap(({ specs }) => specs)) {
    const name = spec.name?.name ?? pkg.resolveImport(spec.path)?.name;
    if (name === undefined || name === '_' || name === '.' || indexOfWord(code, name) >= 0) continue;
    return { at: spec, what: [{ code: name }, ' is imported and not used'] };
  }
  return undefined;
}

/** Only where a name must be a value: elsewhere it may be a field, a label or a package that is missing. */
function undeclaredName(home: Home, body: Node): Oversight | undefined {
  const { pkg, declaration } = home;
  const specs = declaration.file.imports.flatMap((group) => group.specs);
  if (specs.some(({ name }) => name?.name === '.')) return undefined;
  const info = typeInfoOf(home);
  const missing: Ident[] = [];
  walk(body, (node) => {
    for (const operand of plainOperandsOf(node)) {
      if (operand.kind === 'Ident' && operand.name !== '_' && !info.entityOf(operand)) missing.push(operand);
    }
    return true;
  });
  const at = missing.find(({ name }) => !pkg.unseenCodeMentions(name));
  return at && { at, what: [{ code: at.name }, ' is not declared'] };
}

function plainOperandsOf(node: Node): readonly Node[] {
  if (node.kind === 'CallExpr') return [node.callee, ...node.args];
  if (node.kind === 'AssignStmt') return [...node.left, ...node.right];
  if (node.kind === 'BinaryExpr') return [node.left, node.right];
  return node.kind === 'ReturnStmt' ? node.results : [];
}

/** Assigning a variable does not use it. A name that is not resolved may be any variable's. */
function unusedVariable(info: TypeInfo, body: Node): Oversight | undefined {
  const assigned = new Set<Node>();
  const used = new Set<Variable | string>();
  walk(body, (node) => {
    if (node.kind === 'AssignStmt' && (node.operator === '=' || node.operator === ':=')) {
      for (const target of node.left) assigned.add(target);
    }
    if (node.kind === 'TypeSwitchStmt' && node.binding) used.add(node.binding.name);
    if (node.kind !== 'Ident' || assigned.has(node)) return true;
    const entity = info.entityOf(node);
    if (!entity) used.add(node.name);
    else if (entity.kind === 'variable' && entity.ident !== node) used.add(entity);
    return true;
  });
  const unused = info.variables.find(
    (variable) =>
      variable.role === 'local' && variable.name !== '_' && !used.has(variable) && !used.has(variable.name),
  );
  return unused?.ident && { at: unused.ident, what: [{ code: unused.name }, ' is declared and not used'] };
}

function nothingNew(info: TypeInfo, body: Node): Oversight | undefined {
  const isOld = (target: Node): boolean => {
    const entity = target.kind === 'Ident' ? info.entityOf(target) : undefined;
    return entity?.kind === 'variable' && entity.ident !== target;
  };
  let at: Node | undefined;
  walk(body, (node) => {
    if (node.kind === 'AssignStmt' && node.operator === ':=' && node.left.every(isOld)) at ??= node;
    return true;
  });
  return at && { at, what: [{ code: ':=' }, ' declares nothing new'] };
}

function unusedLabel(body: Node): Oversight | undefined {
  const labels: Ident[] = [];
  const targets = new Set(['_']);
  walk(body, (node) => {
    if (node.kind === 'LabeledStmt') labels.push(node.label);
    if (node.kind === 'BranchStmt' && node.label) targets.add(node.label.name);
    return true;
  });
  const at = labels.find(({ name }) => !targets.has(name));
  return at && { at, what: ['the label ', { code: at.name }, ' is not used'] };
}

function missingReturn(home: Home): Oversight | undefined {
  const ends = functionsOf(home)
    .filter(({ results }) => results.length > 0)
    .flatMap(({ blocks }) => blocks.map(({ terminator }) => terminator));
  for (const end of ends) {
    if (end.kind !== 'return' || end.node.kind !== 'Block') continue;
    return {
      at: { start: end.node.end - 1, end: end.node.end },
      what: ['a ', { code: 'return' }, ' is missing'],
    };
  }
  return undefined;
}

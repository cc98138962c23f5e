import type { Block, Expr, FuncDecl, GenDecl, ValueSpec } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { inputs } from '../../workspace/inputs';
import type { Constant, Func, Home, TypeName, Variable } from '../entity';
import type { TypeFault } from '../fault';
import { findFaults } from '../faults/find';
import type { TypeInfo } from '../info';
import { Lazy } from '../lazy';
import type { Lookup } from '../lookups';
import { substitute } from '../substitute';
import type { Type, TypeParam } from '../type';
import { unknownType } from '../universe';
import { newVariable } from '../variable';
import { checkAssignedList } from './assignment';
import type { Checker, Surroundings } from './checker';
import { declaredConstants } from './constant-declarations';
import { newChecker } from './placed-checker';
import { Records } from './records';
import { Scope } from './scope';
import { declaredTypeName, declareTypeParam, declareTypeParams } from './type-declarations';
import { lazyType, resolveParameters, resolveSignature } from './type-expressions';

type DeclaredEntity = Variable | Constant | TypeName | Func;

interface Checked {
  readonly body: Block | undefined;
  readonly info: TypeInfo;
  readonly surroundings: Surroundings;
}

/** A top-level declaration. Making one resolves nothing: each entity works out its type on first use. */
export class TopLevel {
  readonly entities: DeclaredEntity[];
  private readonly checker: Checker;
  private checked: Checked | undefined;
  private entitiesByName: Map<string, DeclaredEntity> | undefined;

  constructor(home: Home, surroundings: Surroundings) {
    this.checker = newChecker(home, surroundings);
    const node = home.declaration.node();
    this.entities = node ? entitiesIn(this.checker, node) : [];
    for (const entity of this.entities) {
      if (entity.ident) this.checker.records.setEntity(entity.ident, entity);
    }
  }

  get func(): Func | undefined {
    const [first] = this.entities;
    return first?.kind === 'func' ? first : undefined;
  }

  get info(): TypeInfo {
    const body = this.checker.home.declaration.body();
    if (!this.checked || this.checked.body !== body) this.checked = this.check(body);
    return this.checked.info;
  }

  /** What its entities rest on. All of a declaration but a function's body counts as its header. */
  get headerLookups(): readonly Lookup[] {
    return this.checker.surroundings.lookups;
  }

  get bodyLookups(): readonly Lookup[] {
    return this.checked?.surroundings.lookups ?? [];
  }

  entityNamed(name: string): DeclaredEntity | undefined {
    const { entities } = this;
    if (entities.length === 1) return entities[0]?.name === name ? entities[0] : undefined;
    this.entitiesByName ??= new Map(entities.map((entity) => [entity.name, entity]));
    return this.entitiesByName.get(name);
  }

  releaseInfo(): void {
    this.checked = undefined;
  }

  private check(body: Block | undefined): Checked {
    const { checker, func } = this;
    const { postponed = [] } = checker;
    // Some of the work postpones more, which goes to the end of this very list.
    for (const work of postponed) work();
    postponed.length = 0;
    let { records, surroundings } = checker;
    if (func && body) {
      records = new Records(records);
      surroundings = surroundings.fork(inputs.text(checker.home.declaration));
      const typeParams = [...func.receiverTypeParams, ...func.type.typeParams];
      checker.with({ records, surroundings, typeParams }).checkBody(body, func.type, func.receiver);
    }
    records.sortVariables();
    const checked = { body, info: records, surroundings };
    records.findFaults = () => this.faultsIn(checked);
    return checked;
  }

  private faultsIn({ body, info, surroundings }: Checked): TypeFault[] {
    const { home } = this.checker;
    const root = this.func ? body : home.declaration.node();
    // What is salvaged from a syntax error may not be what was meant.
    if (!root || home.declaration.hasErrors()) return [];
    const faults = findFaults(home, info, root, this.func?.type.results ?? []);
    return faults.length > 0 && hasRivalDeclarations(home, surroundings) ? [] : faults;
  }
}

/** Programs that are run one file at a time may share a folder. A name may then be resolved in the wrong one. */
function hasRivalDeclarations({ declaration: { file } }: Home, surroundings: Surroundings): boolean {
  surroundings.noteWholeFile();
  const names = file.declarations.flatMap(({ receiverName, names }) =>
    receiverName === undefined ? names : [],
  );
  return names.some((name) => {
    const entity = name === 'main' ? undefined : surroundings.lookup(name);
    return entity !== undefined && 'home' in entity && entity.home?.declaration.file !== file;
  });
}

function entitiesIn(checker: Checker, node: FuncDecl | GenDecl): DeclaredEntity[] {
  if (node.kind === 'FuncDecl') return [declaredFunc(checker, node)];
  if (node.keyword === 'const') return [...declaredConstants(checker, node)];
  return node.specs.flatMap((spec): DeclaredEntity[] =>
    spec.kind === 'TypeSpec' ? [declaredTypeName(checker, spec, 'package')] : declaredGlobals(checker, spec),
  );
}

function declaredGlobals(checker: Checker, spec: ValueSpec): Variable[] {
  const types = globalTypes(checker, spec);
  return spec.names.map((name, index) => {
    const variable = newVariable('global', name, checker.home, types[index] ?? unknownType, { spec });
    checker.records.addVariable(variable);
    return variable;
  });
}

function globalTypes(checker: Checker, { names, type, values }: ValueSpec): Lazy<Type>[] {
  const initialize = (sources: readonly Expr[], count: number, target?: Type): readonly Type[] =>
    checkAssignedList(checker, sources, new Array<Type | undefined>(count).fill(target));
  if (type) {
    const written = lazyType(checker, type);
    checker.postpone(() => initialize(values, names.length, written.get()));
    return names.map(() => written);
  }
  if (values.length === names.length) {
    return values.map((value) =>
      checker.lazy<Type>(() => initialize([value], 1)[0] ?? unknownType, unknownType),
    );
  }
  const results = checker.lazy(() => initialize(values, names.length), []);
  return names.map((_, index) => new Lazy<Type>(() => results.get()[index] ?? unknownType, unknownType));
}

function declaredFunc(checker: Checker, node: FuncDecl): Func {
  const { home } = checker;
  // In `func (T[T]) m()`, the first `T` is not the type parameter.
  const outside = checker.with({ scope: new Scope(undefined, home.declaration) });
  const receiverTypeParams = declareReceiverTypeParams(checker, outside, node.receiver?.fields[0]?.type);
  const typeParams = declareTypeParams(checker, node.typeParams);
  const options = { scope: home.declaration, timing: 'on use', typeParams } as const;
  return {
    kind: 'func',
    name: node.name.name,
    ident: node.name,
    home,
    type: resolveSignature(checker, node.type, options),
    receiver: resolveParameters(outside, node.receiver, 'receiver', options)[0],
    receiverTypeParams,
    abstract: false,
    memos: undefined,
  };
}

/** They have the constraints of the parameters that the receiver's type was declared with. */
function declareReceiverTypeParams(
  checker: Checker,
  outside: Checker,
  receiverType: Expr | undefined,
): TypeParam[] {
  let base = receiverType && unparen(receiverType);
  if (base?.kind === 'StarExpr') base = unparen(base.operand);
  if (base?.kind !== 'IndexExpr') return [];
  const { operand, indices } = base;
  const constraintAt = (index: number): Type => {
    const generic = outside.type(operand);
    const declared = generic.kind === 'named' ? generic.typeParams : [];
    return substitute(declared[index]?.constraint ?? unknownType, declared, params);
  };
  const params: TypeParam[] = indices
    .filter((index) => index.kind === 'Ident')
    .map((name, index) => declareTypeParam(checker, name, () => constraintAt(index)));
  return params;
}

import { remember } from '../base/memo';
import type { Change } from '../edit/change';
import { endOfTrailingComment } from '../edit/layout';
import { refuse } from '../edit/refusal';
import { freshName } from '../edit/scope';
import { requireNoInterfaceNeeds } from '../edit/signature/interfaces';
import { referencesTo } from '../edit/signature/references';
import type { Site } from '../edit/site';
import { holdsLock } from '../flow/locks';
import type { Func } from '../types/entity';
import { lookupMember } from '../types/members';
import { namedTypeName } from '../types/names';
import { kindOf } from '../types/shape';
import type { NamedType, Type } from '../types/type';
import { block, type Context, deepenParts, type Form, hasHelper, HELPER, type Role } from './deep-copy';
import { requireCopyable } from './locks';
import { type Cursor, offer, type Refactoring } from './refactoring';

const COMMENT_WIDTH = 80;

const wishes: Record<Role, [string, ...string[]]> = {
  index: ['i', 'j', 'k'],
  key: ['key'],
  value: ['value'],
  map: ['entries'],
};

/** On the name in a type's declaration: adds a `Clone` method that copies all that the value reaches. */
export function generateClone({ site, node }: Cursor): Refactoring[] {
  const spec = site.parentOf(node);
  if (spec?.kind !== 'TypeSpec' || spec.name !== node || spec.alias || site.body) return [];
  const entity = site.info.entityOf(spec.name);
  const type = entity?.kind === 'type' ? entity.type : undefined;
  if (type?.kind !== 'named' || !['struct', 'slice', 'map', 'array'].includes(kindOf(type))) return [];
  if (type.method('Clone')) return [];
  return [
    offer(`Generate a deep \`Clone\` for \`${spec.name.name}\``, undefined, (change) => {
      const writer = new CloneWriter(change, site, type);
      change.insert(site, writer.offset, `\n\n${writer.write()}`);
    }),
  ];
}

/** Writes `Clone`, and a method for each recursive type that it reaches. The rest is copied in line. */
class CloneWriter implements Context {
  readonly offset: number;
  private readonly forms = new Map<NamedType, Form>();
  private readonly names = new Map<string, string>();
  private readonly sharedParts = new Set<string>();
  /** Pointers may form a cycle, so the methods pass around a map of what they have copied. */
  private remembers = false;

  constructor(
    readonly change: Change,
    readonly site: Site,
    private readonly root: NamedType,
  ) {
    this.offset = endOfTrailingComment(site.file, site.home.declaration.end);
  }

  write(): string {
    // The receiver has the first choice of a name.
    this.receiverOf(this.root);
    // A first pass finds the recursive types, on which the calls between the methods depend.
    this.bodies();
    this.remembers = [...this.forms.values()].includes('pointer');
    const bodies = this.bodies();
    for (const type of bodies.keys()) this.requireFree(type, this.remembers ? HELPER : 'Clone');
    this.requireFree(this.root, 'Clone');

    const methods = [...bodies].map(([type, body]) => this.method(type, body).join('\n'));
    if (this.remembers) methods.unshift(this.entryPoint().join('\n'));
    return `${this.documentation()}\n${methods.join('\n\n')}`;
  }

  nameFor(role: Role, depth: number): string {
    return this.name(`${role} ${depth}`, ...wishes[role]);
  }

  recurse({ origin }: NamedType, form: Form): string {
    if (remember(this.forms, origin, () => form) !== form) {
      const { name } = origin.entity;
      refuse(
        `a \`*${name}\` may point to a \`${name}\` that is held by value, and such a cycle cannot be copied`,
      );
    }
    return this.remembers ? `.${HELPER}(${this.name('seen', 'seen')})` : '.Clone()';
  }

  share(label: string): void {
    this.sharedParts.add(label);
  }

  /** Writing one body may call for more. */
  private bodies(): Map<NamedType, string[]> {
    const bodies = new Map<NamedType, string[]>();
    const add = (type: NamedType): void => {
      const part = { place: this.name('clone', 'clone'), type, label: type.entity.name, depth: 0 };
      bodies.set(type, deepenParts(this, part));
    };
    add(this.root);
    for (const type of this.forms.keys()) if (!bodies.has(type) && !hasHelper(this.site, type)) add(type);
    return bodies;
  }

  private method(type: NamedType, body: readonly string[]): string[] {
    const [self, clone, seen] = [
      this.receiverOf(type),
      this.name('clone', 'clone'),
      this.name('seen', 'seen'),
    ];
    const text = this.receiverType(type);
    const signature = this.remembers ? `${HELPER}(${seen} ${this.seenType()})` : 'Clone()';
    const header = `func (${self} ${text}) ${signature} ${text}`;
    const comment = type === this.root || this.remembers ? [] : [`// Clone returns a deep copy of ${self}.`];
    if (this.formOf(type) === 'value') {
      requireCopyable(this.site, type);
      return [...comment, ...block(header, [`${clone} := ${self}`, ...body, `return ${clone}`])];
    }
    const known = this.name('known', 'known');
    const lookUp = block(`if ${known} := ${seen}[${self}]; ${known} != nil`, [`return ${known}.(${text})`]);
    return block(header, [
      ...block(`if ${self} == nil`, ['return nil']),
      ...(this.remembers ? lookUp : []),
      `${clone} := ${this.shallowCopy(type, self)}`,
      ...(this.remembers ? [`${seen}[${self}] = &${clone}`] : []),
      ...body,
      `return &${clone}`,
    ]);
  }

  private entryPoint(): string[] {
    const [self, text] = [this.receiverOf(this.root), this.receiverType(this.root)];
    return block(`func (${self} ${text}) Clone() ${text}`, [
      `return ${self}.${HELPER}(${this.seenType()}{})`,
    ]);
  }

  /** A mutex is left out, so that the copy starts unlocked. Any other lock has a state that would be lost. */
  private shallowCopy(type: NamedType, self: string): string {
    const fields = type.underlying.kind === 'struct' ? type.underlying.fields : [];
    if (!holdsLock(type)) return `*${self}`;
    const copied = fields.filter((field) => !isMutex(field.type) && field.name !== '_');
    for (const field of copied) requireCopyable(this.site, field.type);
    if (!fields.some((field) => isMutex(field.type))) requireCopyable(this.site, type);
    return [`${nameOf(type)}{`, ...copied.map(({ name }) => `\t\t${name}: ${self}.${name},`), '\t}'].join(
      '\n',
    );
  }

  private documentation(): string {
    const self = this.receiverOf(this.root);
    const sentences = [`Clone returns a deep copy of ${self}.`];
    if (holdsLock(this.root)) sentences.push(`It does not lock ${self}, and the copy starts unlocked.`);
    if (this.remembers) sentences.push('Cycles of pointers are copied as cycles.');
    if ([...this.forms.values()].includes('value')) sentences.push('No slice or map may contain itself.');
    if (this.sharedParts.size > 0) {
      sentences.push(`Not copied, and so shared: ${[...this.sharedParts].join(', ')}.`);
    }
    return sentences.flatMap(wrapComment).join('\n');
  }

  /** A struct gets a pointer method, unless its other methods all take values. */
  private formOf(type: NamedType): Form {
    const receivers = type.methods().map(({ receiver }) => receiver?.type.kind);
    const prefersPointer = receivers.length === 0 || receivers.includes('pointer');
    return this.forms.get(type) ?? (kindOf(type) === 'struct' && prefersPointer ? 'pointer' : 'value');
  }

  private receiverType(type: NamedType): string {
    return (this.formOf(type) === 'pointer' ? '*' : '') + nameOf(type);
  }

  private receiverOf(type: NamedType): string {
    const usual = type.methods().find(({ receiver }) => receiver?.name && receiver.name !== '_')
      ?.receiver?.name;
    const wish = usual ?? [...type.entity.name.replace(/^_+/, '')][0]?.toLowerCase() ?? 'self';
    return this.name(`receiver ${wish}`, wish, 'self');
  }

  private seenType(): string {
    return this.site.goVersion >= 18 ? 'map[any]any' : 'map[interface{}]interface{}';
  }

  private name(purpose: string, ...names: [string, ...string[]]): string {
    return remember(this.names, purpose, () =>
      freshName(this.change, this.site, this.site.home.declaration, ...names),
    );
  }

  private requireFree(type: NamedType, name: string): void {
    const { pkg } = this.site;
    if (pkg.hasVariantOf(type.entity.name)) {
      refuse(`another build variant declares \`${type.entity.name}\` too`);
    }
    const existing = lookupMember(type, name, pkg);
    if (!existing) return;
    const isPromoted = existing.kind === 'method' && existing.path.length > 0;
    if (!isPromoted) refuse(`\`${type.entity.name}\` has a \`${name}\` already`);
    requireUnusedPromotion(this.site, existing.method);
  }
}

/** The new method hides that of an embedded type. */
function requireUnusedPromotion({ home }: Site, method: Func): void {
  for (const { site, expr } of referencesTo(method, home)) {
    const isPromoted = expr.kind === 'SelectorExpr' && site.info.selectionOf(expr)?.path.length !== 0;
    if (isPromoted) refuse(`${site.quote(expr)} at ${site.where(expr)} uses an embedded type's method`);
  }
  requireNoInterfaceNeeds(home, [method], 'all');
}

function nameOf({ entity, typeParams }: NamedType): string {
  return typeParams.length > 0
    ? `${entity.name}[${typeParams.map(({ name }) => name).join(', ')}]`
    : entity.name;
}

function isMutex(type: Type): boolean {
  return ['sync.Mutex', 'sync.RWMutex'].includes(namedTypeName(type) ?? '');
}

function wrapComment(sentence: string): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(' ')) {
    const last = lines.pop() ?? '//';
    lines.push(...(last.length + word.length < COMMENT_WIDTH ? [`${last} ${word}`] : [last, `// ${word}`]));
  }
  return lines;
}

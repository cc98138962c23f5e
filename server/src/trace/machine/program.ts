import type { FactCache } from '../../flow/cache';
import type { BasicBlock, IrFunction, Local } from '../../ir/ir';
import type { Storage } from '../../protocol/snapshot';
import type { Func, Variable } from '../../types/entity';
import type { MethodSelection } from '../../types/info';
import { lookupMember } from '../../types/members';
import { substitute } from '../../types/substitute';
import type { Type, TypeParam } from '../../types/type';
import type { SourcePackage } from '../../workspace/package';
import { type Shape, Shapes } from '../memory/shape';
import type { Site, Val } from '../memory/value';
import { type DeclaredTarget, FuncValue, type Model } from './callable';
import type { Operation } from './frame';
import type { Machine } from './machine';
import type { Watch } from './watch';

/** What the interpreter is given, so that this layer need not know how it is done. */
export interface Toolkit {
  compile(instance: Instance, block: BasicBlock): Operation[];
  modelOf(func: Func): Model | undefined;
  modelOfGlobal(machine: Machine, variable: Variable): Val | undefined;
  storageOf(site: Site, bytes?: number): Storage;
}

/** The code that runs of one traced function have needed so far. */
export class Program {
  readonly shapes: Shapes;
  /** The subject's. */
  readonly pkg: SourcePackage;
  /** The root's package, if it is in a test file. The methods that test files add are then part of the program. */
  readonly tester: SourcePackage | undefined;
  /** The size of the functions that have been needed. */
  charactersRead = 0;
  /** Code that is compiled while it is set notes its values there. */
  watch: Watch | undefined;
  private readonly instances = new Map<IrFunction, Map<string, Instance>>();
  private readonly methods = new Map<Shape, Map<string, FoundMethod | undefined>>();

  constructor(
    readonly cache: FactCache,
    /** Where a run starts: the subject, or a caller of it. */
    readonly root: IrFunction,
    /** The function that the trace shows. */
    readonly subject: IrFunction,
    readonly toolkit: Toolkit,
  ) {
    this.pkg = subject.home.pkg;
    this.tester = root.home.declaration.file.path.endsWith('_test.go') ? root.home.pkg : undefined;
    this.shapes = new Shapes(this.pkg);
  }

  /** Whether the trace steps into the package's functions. */
  isOwn(pkg: SourcePackage): boolean {
    return pkg === this.pkg || pkg === this.root.home.pkg || pkg.origin === 'workspace';
  }

  funcValue(func: Func, typeArgs: readonly Type[]): FuncValue {
    const pkg = func.home?.pkg;
    const isOwn = pkg !== undefined && this.isOwn(pkg);
    const qualifier = func.home?.declaration.receiverName ?? (isOwn ? undefined : pkg?.name);
    const model = isOwn ? undefined : this.toolkit.modelOf(func);
    const name = qualifier === undefined ? func.name : `${qualifier}.${func.name}`;
    return new FuncValue(name, { kind: 'declared', func, typeArgs, model });
  }

  bodyOf(target: DeclaredTarget): Instance | null {
    if (target.instance === undefined) {
      const { func, typeArgs } = target;
      const fn = this.cache.irOf(func);
      const typeParams = [...func.receiverTypeParams, ...func.type.typeParams];
      const isInstantiated = typeParams.length === typeArgs.length;
      target.instance = fn && isInstantiated ? this.instance(fn, typeParams, typeArgs) : null;
    }
    return target.instance;
  }

  instance(fn: IrFunction, typeParams: readonly TypeParam[] = [], typeArgs: readonly Type[] = []): Instance {
    const { start, end } = fn.home.declaration;
    if (!fn.literal && !this.instances.has(fn)) this.charactersRead += end - start;
    const byArgs = this.instances.get(fn) ?? new Map<string, Instance>();
    this.instances.set(fn, byArgs);
    const key = typeArgs.map((type) => this.shapes.of(type).identity).join();
    const instance = byArgs.get(key) ?? new Instance(this, fn, typeParams, typeArgs);
    byArgs.set(key, instance);
    return instance;
  }

  /** Runs take turns with one program, so each says which watch its code needs whenever it goes on. */
  useWatch(watch: Watch | undefined): void {
    if (watch === this.watch) return;
    this.watch = watch;
    for (const [fn, byArgs] of this.instances) {
      if (this.isOwn(fn.home.pkg)) for (const instance of byArgs.values()) instance.forgetCode();
    }
  }

  /** Those that have been needed, in that order. */
  functions(): IrFunction[] {
    return [...this.instances.keys()];
  }

  /** `from` is the package of an unexported name. */
  methodOf(shape: Shape, name: string, from: SourcePackage | undefined): FoundMethod | undefined {
    const byName = this.methods.get(shape) ?? new Map<string, FoundMethod | undefined>();
    this.methods.set(shape, byName);
    const key = from ? `${from.importPath}.${name}` : name;
    if (!byName.has(key)) {
      const selection = lookupMember(shape.type, name, from, this.tester);
      const found = selection?.kind === 'method' ? selection : undefined;
      byName.set(key, found && { ...found, value: this.funcValue(found.method, found.receiverTypeArgs) });
    }
    return byName.get(key);
  }
}

export interface FoundMethod extends MethodSelection {
  readonly value: FuncValue;
}

/** A function with its type arguments. Each block is compiled when control first reaches it. */
export class Instance {
  private readonly blocks: (readonly Operation[] | undefined)[] = [];
  private readonly slots: (Slot | undefined)[] = [];

  constructor(
    readonly program: Program,
    readonly fn: IrFunction,
    readonly typeParams: readonly TypeParam[],
    readonly typeArgs: readonly Type[],
  ) {}

  typeOf(type: Type): Type {
    return this.typeArgs.length === 0 ? type : substitute(type, this.typeParams, this.typeArgs);
  }

  shapeOf(type: Type): Shape {
    return this.program.shapes.of(this.typeOf(type));
  }

  slotOf(local: Local): Slot {
    const kind = local.role === 'temporary' ? 'temporary' : 'variable';
    return (this.slots[local.id] ??= {
      shape: this.shapeOf(local.type),
      site: { kind, fn: this.fn, local, variable: local.variable, node: local.variable?.ident ?? local.node },
    });
  }

  forgetCode(): void {
    this.blocks.length = 0;
  }

  operationsOf(block: BasicBlock): readonly Operation[] {
    return (this.blocks[block.id] ??= this.program.toolkit.compile(this, block));
  }
}

/** What is needed to make a local's cell. */
export interface Slot {
  readonly shape: Shape;
  readonly site: Site;
}

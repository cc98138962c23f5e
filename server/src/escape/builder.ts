import { remember } from '../base/memo';
import type { IrFunction, Local, Loop, Value } from '../ir/ir';
import type { Node } from '../syntax/ast';
import type { BuildTarget } from '../workspace/package';
import { Definitions } from './definitions';
import { type Callback, type Flow, type FlowGraph, type Frame, keyOf, shifted, type Site } from './graph';
import { startsWithin, type StatementFacts, statementFactsOf } from './statement-facts';

/** The state of one flow graph while it is built. */
export class GraphBuilder {
  readonly graph: FlowGraph;
  readonly definitions: Definitions;
  readonly target: BuildTarget;
  /** Of functions by their `IrFunction`, and of loops over functions by their statement. */
  readonly frames = new Map<IrFunction | Node, Frame>();
  /** Func literals whose bodies are still to be read. */
  readonly unread: Frame[] = [];
  private readonly statementFacts = new Map<IrFunction, StatementFacts>();
  private frame: Frame;
  private loopDepth = 0;

  constructor(fn: IrFunction, callback: Callback | undefined) {
    this.graph = {
      fn,
      variables: new Map(),
      allocations: new Map(),
      loopBodies: new Map(),
      fixedMakes: new Set(),
      mentioned: new Set(),
    };
    this.definitions = new Definitions(fn, callback);
    this.target = fn.home.pkg.target;
    this.frame = this.addFunction(fn, undefined, undefined);
  }

  /** Goes on within a function, in the given loop. */
  moveTo(functionFrame: Frame, innermost: Loop | undefined): void {
    this.frame = functionFrame;
    this.loopDepth = 0;
    for (let loop = innermost; loop; loop = loop.parent) {
      const body = this.frames.get(loop.node);
      if (body) {
        this.frame = body;
        return;
      }
      this.loopDepth++;
    }
  }

  /** Whether the node may run more than once in a call of its function. */
  repeats(node: Node): boolean {
    return this.depthAt(node) > 0 || this.frame !== this.frames.get(this.frame.fn);
  }

  statementFactsOf(fn: IrFunction): StatementFacts {
    return remember(this.statementFacts, fn, statementFactsOf);
  }

  /** A local is first met where it is declared. */
  siteOf(local: Local, node: Node): Site {
    return remember(this.graph.variables, keyOf(local), () =>
      this.newSite(this.frame, local.variable?.ident ?? node, local, undefined),
    );
  }

  /** Every frame between here and the variable's own captures it. */
  use(local: Local, node: Node): Site {
    const site = this.siteOf(local, node);
    let frame: Frame | undefined = this.frame;
    for (; frame && frame !== site.frame; frame = frame.parent) frame.captured.add(site);
    return site;
  }

  /** The value is a pointer to new memory. */
  allocate(value: Value, flow: Flow | undefined): Site {
    const site = remember(this.graph.allocations, value, () =>
      this.newSite(this.frame, value.node, undefined, value),
    );
    this.connect(site, shifted(flow, -1));
    return site;
  }

  /** A nameless stop, from which one value goes on to several places. */
  junction(node: Node): Site {
    return this.newSite(this.frame, node, undefined, undefined);
  }

  connect(site: Site, flow: Flow | undefined): void {
    if (flow && (flow.sink !== site || flow.derefs < 0)) site.flows.push(flow);
  }

  addLiteral(fn: IrFunction, closure: Site): void {
    if (!this.frames.has(fn)) this.addFunction(fn, this.frame, closure);
  }

  /** Gives the func value that the compiler makes of a loop's body. */
  addLoopBody(loop: Node): Site {
    const { frame } = this;
    const closure = this.junction(loop);
    this.frames.set(loop, { fn: frame.fn, parent: frame, closure, captured: new Set() });
    this.graph.loopBodies.set(loop, closure);
    return closure;
  }

  private addFunction(fn: IrFunction, parent: Frame | undefined, closure: Site | undefined): Frame {
    const frame: Frame = { fn, parent, closure, captured: new Set() };
    this.frames.set(fn, frame);
    this.unread.push(frame);
    const header = fn.literal ?? fn.func?.ident;
    if (!header) return frame;
    for (const local of [...fn.params, ...fn.results]) {
      this.graph.variables.set(
        keyOf(local),
        this.newSite(frame, local.variable?.ident ?? header, local, undefined, 0),
      );
    }
    return frame;
  }

  private depthAt(node: Node): number {
    const { gotoLoops } = this.statementFactsOf(this.frame.fn);
    return this.loopDepth + gotoLoops.filter((span) => startsWithin(span, node)).length;
  }

  private newSite(
    frame: Frame,
    node: Node,
    local: Local | undefined,
    allocation: Value | undefined,
    loopDepth = this.depthAt(node),
  ): Site {
    const { graph } = this;
    return {
      kind: 'site',
      graph,
      frame,
      node,
      local,
      allocation,
      loopDepth,
      contentLoopDepth: loopDepth,
      flows: [],
      memos: undefined,
    };
  }
}

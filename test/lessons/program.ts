import assert from 'node:assert/strict';
import { takeAll } from '../../server/src/base/steps';
import { hoverAt } from '../../server/src/explain/hover';
import { describeVariables, type VariableDescription } from '../../server/src/explain/variables';
import { functionsNamed } from '../../server/src/panel/subject';
import type { Finding } from '../../server/src/rules/finding';
import { FileCheck } from '../../server/src/service/check';
import { fixAll } from '../../server/src/service/fix-all';
import { EditGate } from '../../server/src/service/gate';
import { Service } from '../../server/src/service/service';
import type { Span } from '../../server/src/syntax/ast';
import { traceFunction } from '../../server/src/trace/run';
import type { Trace } from '../../server/src/trace/trace';
import type { PackageFile } from '../../server/src/workspace/package';
import { fixture, type FixtureOptions } from '../support/fixture';

/** What Pointee makes of a Go program of one file. */
export class Program {
  readonly path: string;
  readonly source: string;

  static async of(text: string, options?: FixtureOptions): Promise<Program> {
    const { workspace, pkg, file } = await fixture(text, options);
    return new Program(new Service(workspace), { pkg, file });
  }

  private constructor(
    private readonly service: Service,
    private readonly at: PackageFile,
  ) {
    this.path = at.file.path;
    this.source = at.file.text;
  }

  findings(): Finding[] {
    return new FileCheck(this.service, this.path).findings();
  }

  variables(): VariableDescription[] {
    return describeVariables(this.service.cache, this.at);
  }

  hoverText(offset: number): string | undefined {
    return hoverAt(this.service.cache, this.at, offset, { format: 'text' })?.markdown;
  }

  lineOf(node: Span): number {
    return this.at.file.lines.lineOf(node.start);
  }

  trace(): Trace {
    const [main] = functionsNamed(this.at, 'main');
    assert.ok(main, 'the program has no main');
    return takeAll(traceFunction(this.service.cache, main));
  }

  /** The source after every preferred fix. Ask this last: it leaves the program's other answers stale. */
  fixedSource(): string {
    const gate = new EditGate(this.service.workspace, { isChosen: () => true });
    return fixAll(this.service, [this.path], { hints: true, gate }).rewrites[0]?.after ?? this.source;
  }
}

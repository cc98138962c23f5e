/**
 * Spares `check` the declarations that were clean the last time, and whose check read nothing that has changed.
 * Only the absence of findings is remembered, so every finding that is printed has just been worked out.
 */
import { FIXED, type Input, recording } from '../../base/inputs';
import { remember } from '../../base/memo';
import { locateTreeSitter } from '../../host/tree-sitter';
import type { SourceFile } from '../../syntax/source';
import { InputError } from '../../workspace/errors';
import type { WorkspaceOptions } from '../../workspace/options';
import { FileStore } from '../../workspace/store';
import { reachable } from '../../workspace/users';
import type { FileReport } from '../file-report';
import { changedInputs, withDependents } from './changes';
import { merged, Observer, type Trail } from './observations';
import { outlineOf } from './outline';
import { readRecord, recordPathFor, type RunRecord, writeRecord } from './record';

const NO_RECORD: RunRecord = { observations: [], outlines: new Map(), clean: new Map(), links: new Map() };

/** Fewer are analysed again in less time than it takes to start. */
const MIN_DECLARATIONS = 100;

/** The rest take far more than their share of the time, since all that they call is analysed too. */
const MOSTLY = 0.9;

export class PreviousRun {
  /** The indexes of the clean declarations, for each file whose outline is known. */
  readonly clean = new Map<string, ReadonlySet<number>>();
  /** So little is left that more threads would only repeat each other's reading. */
  readonly isMostlyClean: boolean;
  private readonly path: string;
  private readonly observer: Observer;
  private readonly store: FileStore;
  /** What still holds of the last run, brought up to date. */
  private readonly record: RunRecord;

  /** `command` is all that the findings depend on, other than the options and the disk. */
  constructor(command: unknown, options: WorkspaceOptions) {
    locateTreeSitter();
    this.path = recordPathFor([command, options]);
    this.observer = new Observer(options);
    this.store = new FileStore(this.observer.disk);
    const record = readRecord(this.path);
    this.record = (record && recording(this.observer.recorder, () => this.stillValid(record))) ?? NO_RECORD;
    let [spared, all] = [0, 0];
    for (const [path, { keys }] of this.record.outlines) {
      const known = this.record.clean.get(path);
      this.clean.set(path, new Set(keys.flatMap((key, index) => (known?.has(key) ? index : []))));
      if (known) [spared, all] = [spared + known.size, all + keys.length];
    }
    this.isMostlyClean = spared > MOSTLY * all;
  }

  /** `trail` is that of the work outside the reports. Nothing is saved if a file has changed under the run. */
  save(paths: readonly string[], reports: readonly FileReport[], trail: Trail | undefined): void {
    const outlines = new Map(this.record.outlines);
    const clean = new Map(this.record.clean);
    for (const [place, path] of paths.entries()) {
      const report = reports[place] ?? {};
      if (report.outline) outlines.set(path, report.outline);
      const keys = outlines.get(path)?.keys ?? [];
      const found = report.clean?.map(([index, input]) => [keys[index] ?? '', input] as const);
      if (found) clean.set(path, new Map([...(clean.get(path) ?? []), ...found]));
    }
    const roots = [...clean.values()].flatMap((checks) => [...checks.values()]);
    if (roots.length < MIN_DECLARATIONS) return;

    const trails = [trail, ...reports.map((each) => each.trail)].flatMap((each) => each ?? []);
    const seen = [...this.record.observations, ...trails.flatMap(({ observations }) => observations)];
    for (const [question, path] of seen) {
      const file = question === 'read' && path.endsWith('.go') && !outlines.has(path) && this.read(path);
      if (file) recording(this.observer.recorder, () => outlines.set(path, outlineOf(file)));
    }
    const observations = merged([...seen, ...this.observer.takeTrail().observations]);
    const links = linksBelow(roots, this.record.links, trails);
    if (observations) writeRecord(this.path, { observations, outlines, clean, links });
  }

  private stillValid(record: RunRecord): RunRecord | undefined {
    const changes = this.observer.changesSince(record.observations);
    if (!changes) return undefined;
    const { changed, outlines } = changedInputs(changes, record.outlines, (path) => this.read(path));
    const stale = withDependents(changed, record.links);
    if (!stale) return undefined;
    const clean = [...record.clean].map(
      ([path, checks]) => [path, new Map([...checks].filter(([, input]) => !stale.has(input)))] as const,
    );
    return {
      observations: changes.observations,
      outlines,
      clean: new Map(clean.filter(([path]) => outlines.has(path))),
      links: new Map([...record.links].filter(([dependent]) => !stale.has(dependent))),
    };
  }

  private read(path: string): SourceFile | undefined {
    const source = this.store.source(path);
    return source instanceof InputError ? undefined : source;
  }
}

/** Those that the roots rest on. The next run makes any other again if it needs it. */
function linksBelow(
  roots: readonly Input[],
  known: RunRecord['links'],
  trails: readonly Trail[],
): RunRecord['links'] {
  const added = new Map<Input, Set<Input>>();
  for (const { links } of trails) {
    for (let at = 0; at < links.length; at += 2) {
      remember(added, links[at] ?? FIXED, (dependent) => new Set(known.get(dependent))).add(
        links[at + 1] ?? FIXED,
      );
    }
  }
  const all = new Map(known);
  for (const [dependent, its] of added) all.set(dependent, [...its]);
  const needed = reachable([FIXED, ...roots], (input) => all.get(input));
  return new Map([...all].filter(([dependent]) => needed.has(dependent)));
}

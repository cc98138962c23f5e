/**
 * Spares `check` the declarations that were clean the last time, and that nothing since can have touched.
 * Only the absence of findings is remembered, so every finding that is printed has just been worked out.
 */
import { indexOfWord } from '../../syntax/mentions';
import { textOf } from '../../syntax/walk';
import type { FileReport } from '../file-report';
import { affectedBy, keyOf, pathInKey, Sources } from './changes';
import { answerTo, type Observation } from './observations';
import { outlineOf } from './outline';
import { readRecord, recordPathFor, type RunRecord, writeRecord } from './record';

const NO_RECORD: RunRecord = { observations: [], outlines: {}, clean: {}, mentions: [] };

/** Fewer are analysed again in less time than it takes to start. */
const MIN_DECLARATIONS = 100;

export class PreviousRun {
  /** By `keyOf`. */
  readonly clean: ReadonlySet<string>;
  private readonly path: string;
  /** What still holds of the last run, brought up to date. */
  private readonly record: RunRecord;

  constructor(command: unknown) {
    this.path = recordPathFor(command);
    const record = readRecord(this.path);
    this.record = (record && stillValid(record)) ?? NO_RECORD;
    this.clean = new Set(Object.keys(this.record.clean));
  }

  /** Nothing is saved if a file has changed under the run. */
  save(reports: readonly FileReport[]): void {
    const observations = merged([
      this.record.observations,
      ...reports.map((report) => report.observations ?? []),
    ]);
    if (!observations) return;
    const sources = sourcesOf(observations);
    const outlines = sources.paths.map(
      (path) => [path, this.record.outlines[path] ?? outlineOf(sources.file(path))] as const,
    );
    const clean = {
      ...this.record.clean,
      ...Object.fromEntries(reports.flatMap((report) => report.clean ?? [])),
    };
    if (Object.keys(clean).length < MIN_DECLARATIONS) return;
    const known = new Map(this.record.mentions);
    const changed = sources.paths.filter((path) => !(path in this.record.outlines));
    const mentions = [...new Set(Object.values(clean).flat())].map((name) => {
      const fresh = sources.digestsOfMentions(name, known.has(name) ? changed : sources.paths);
      return [name, { ...known.get(name), ...fresh }] as const;
    });
    if (
      observations.some(
        ([question, path, answer]) => question === 'read' && answerTo(question, path) !== answer,
      )
    ) {
      return;
    }
    writeRecord(this.path, { observations, outlines: Object.fromEntries(outlines), clean, mentions });
  }
}

function stillValid(record: RunRecord): RunRecord | undefined {
  const observations = record.observations.map(([question, path]): Observation => [
    question,
    path,
    answerTo(question, path),
  ]);
  const differing = observations.filter(([, , answer], index) => answer !== record.observations[index]?.[2]);
  if (differing.some((observation) => !isSourceRead(observation))) return undefined;
  if (differing.length === 0) return record;

  const sources = sourcesOf(observations);
  const changed = new Map(differing.map(([, path]) => [path, record.outlines[path]]));
  const affected = affectedBy(sources, changed);
  if (!affected) return undefined;
  const changedPaths = [...changed.keys()];
  const affectedText = [...affected].map((declaration) => textOf(declaration.file, declaration)).join('\n');
  const isDisturbed = ([name, before]: RunRecord['mentions'][number]): boolean => {
    const after = sources.digestsOfMentions(name, changedPaths);
    return changedPaths.some((path) => after[path] !== before[path]) || indexOfWord(affectedText, name) >= 0;
  };
  const disturbed = new Set(record.mentions.filter(isDisturbed).map(([name]) => name));
  const stale = new Set([...affected].map(keyOf));
  const present = new Set(changedPaths.flatMap((path) => sources.file(path).declarations.map(keyOf)));
  const holds = ([key, watched]: [string, readonly string[]]): boolean =>
    !stale.has(key) &&
    !watched.some((name) => disturbed.has(name)) &&
    (present.has(key) || !changed.has(pathInKey(key)));
  return {
    observations,
    outlines: Object.fromEntries(Object.entries(record.outlines).filter(([path]) => !changed.has(path))),
    clean: Object.fromEntries(Object.entries(record.clean).filter(holds)),
    mentions: record.mentions.filter(([name]) => !disturbed.has(name)),
  };
}

function isSourceRead([question, path]: Observation): boolean {
  return question === 'read' && path.endsWith('.go');
}

function sourcesOf(observations: readonly Observation[]): Sources {
  return new Sources(observations.filter(isSourceRead).map(([, path]) => path));
}

/** Undefined if one question got two answers. */
function merged(lists: readonly (readonly Observation[])[]): Observation[] | undefined {
  const byQuestion = new Map<string, Observation>();
  for (const observation of lists.flat()) {
    const [question, path, answer] = observation;
    const key = `${question} ${path}`;
    if ((byQuestion.get(key)?.[2] ?? answer) !== answer) return undefined;
    byQuestion.set(key, observation);
  }
  return [...byQuestion.values()];
}

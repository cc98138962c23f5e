import * as v from 'valibot';
import { languages } from '../explain/topics';
import { byteCountSchema, defaultPolicy, ruleLevelsSchema } from '../service/policy';
import { knownArchitectures, knownSystems } from '../workspace/platforms';

const switchSchema = v.nullish(v.boolean('expected true or false'), true);

const textSchema = v.fallback(v.string(), '');

/** The Go extension's settings, which the client passes on. A faulty one is that extension's to report. */
const goExtensionSchema = v.object({
  goroot: textSchema,
  alternateTools: v.fallback(v.object({ go: textSchema }), { go: '' }),
  toolsEnvVars: v.fallback(
    v.record(
      v.string(),
      v.pipe(
        v.unknown(),
        v.transform((value) => String(value ?? '')),
      ),
    ),
    {},
  ),
  buildTags: textSchema,
});

/** The `pointee.*` settings that the server reads. Keys that it does not know are the client's. */
const settingsSchema = v.object({
  rules: v.nullish(ruleLevelsSchema, {}),
  hints: v.nullish(v.boolean('expected true or false'), defaultPolicy.hints),
  largeCopyBytes: v.nullish(byteCountSchema, defaultPolicy.largeCopyBytes),
  compareWith: v.nullish(
    v.picklist(['none', ...languages], `expected none, ${languages.join(', ')}`),
    'none',
  ),
  hoverPictures: switchSchema,
  codeLens: switchSchema,
  inlayHints: v.nullish(
    v.object({ address: switchSchema, copy: switchSchema, heap: switchSchema }, 'expected an object'),
    {},
  ),
  goroot: v.nullish(v.string('expected a path'), ''),
  goos: v.nullish(v.picklist(['', ...knownSystems], 'expected a system that Go knows, such as "linux"'), ''),
  goarch: v.nullish(
    v.picklist(['', ...knownArchitectures], 'expected an architecture that Go knows, such as "amd64"'),
    '',
  ),
  buildTags: v.nullish(v.array(v.string('expected a name'), 'expected a list of names'), []),
  go: v.nullish(goExtensionSchema, {} as v.InferInput<typeof goExtensionSchema>),
});

export type Settings = v.InferOutput<typeof settingsSchema>;

export const defaultSettings: Settings = v.parse(settingsSchema, {});

/** A faulty setting is named and takes its default. The others, and the other rules' levels, still hold. */
export function parseSettings(given: object): { settings: Settings; faults: string[] } {
  const result = v.safeParse(settingsSchema, given);
  if (result.success) return { settings: result.output, faults: [] };

  const [issue] = result.issues;
  const keys = issue.path?.map(({ key }) => String(key)) ?? [];
  const { settings, faults } = parseSettings(without(given, keys));
  return { settings, faults: [`setting pointee.${keys.join('.')}: ${issue.message}`, ...faults] };
}

function without(object: object, [key, ...innerKeys]: string[]): object {
  const entries = Object.entries(object).flatMap(([name, value]: [string, unknown]) => {
    if (name !== key) return [[name, value]];
    const isFaultDeeper = innerKeys.length > 0 && isRecord(value);
    return isFaultDeeper ? [[name, without(value, innerKeys)]] : [];
  });
  return Object.fromEntries(entries);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const lostWriteSources = ['unusedwrite', 'SA4005'];
const lostAssignmentSources = ['SA4006', 'SA4009', 'SA4010'];

/** For each rule, the `source` of the diagnostics with which gopls reports the same mistake. */
const goplsSources: Readonly<Record<string, readonly string[]>> = {
  'lost-receiver-write': lostWriteSources,
  'lost-param-write': [...lostWriteSources, ...lostAssignmentSources],
  'lost-range-write': lostWriteSources,
  'lost-copy-write': lostWriteSources,
  'lost-reassign': lostAssignmentSources,
  'lost-append': lostAssignmentSources,
  'shared-loop-var': ['loopclosure'],
  'lock-copy': ['copylocks'],
  'nil-deref': ['nilness'],
  'nil-map-write': ['nilness', 'SA5000'],
  'needs-pointer': ['unmarshal', 'errorsas', 'SA1014'],
  'not-addressable': ['compiler'],
  'pointer-method-set': ['compiler'],
};

export function reportsSameMistake(rule: string, source: string | undefined): boolean {
  return source !== undefined && (goplsSources[rule]?.includes(source) ?? false);
}

import { remember } from '../base/memo';
import type { GoEnvironment } from './options';
import type { BuildTarget } from './package';
import { joinPath } from './paths';
import { parentSystems, type Platform, unixSystems } from './platforms';
import type { FileStore } from './store';
import { minorVersion, NEWEST_GO_VERSION } from './version';

/** An installation of Go, or the lack of one. All that is known of it comes from reading its files. */
export class Toolchain {
  /** The minor version. */
  readonly version: number;
  /** In full, such as `go1.26.3`. */
  readonly release: string;
  private readonly experimentSource: string;
  private readonly tagSets = new Map<string, ReadonlySet<string>>();

  constructor(
    store: FileStore,
    readonly root: string | undefined,
    private readonly environment: GoEnvironment,
  ) {
    const read = (name: string): string => {
      const text = root === undefined ? undefined : store.text(joinPath(root, name));
      return typeof text === 'string' ? text : '';
    };
    // A checkout of Go's repository has no VERSION file.
    const inSource = (): string | undefined =>
      /const Version = (\d+)/.exec(read('src/internal/goversion/goversion.go'))?.[1];
    this.version = minorVersion(read('VERSION')) ?? Number(inSource() ?? NEWEST_GO_VERSION);
    this.release = /^go1\S*/.exec(read('VERSION'))?.[0] ?? `go1.${this.version}`;
    this.experimentSource = read('src/internal/buildcfg/exp.go');
  }

  /** Every tag that holds for the target. Its own `!tag` takes a default one away. */
  tagsFor(target: BuildTarget): ReadonlySet<string> {
    return remember(this.tagSets, targetKey(target), () => {
      const all = [...this.defaultTags(target), ...target.tags];
      return new Set(all.filter((tag) => !tag.startsWith('!') && !target.tags.includes(`!${tag}`)));
    });
  }

  private defaultTags(platform: Platform): string[] {
    const { goos, goarch } = platform;
    const tags = [
      goos,
      parentSystems.get(goos) ?? goos,
      goarch,
      'gc',
      ...levelTags(goarch, this.environment),
    ];
    if (unixSystems.has(goos)) tags.push('unix');
    if (this.environment.CGO_ENABLED === '1' && goarch !== 'wasm') tags.push('cgo');
    for (let minor = 1; minor <= this.version; minor++) tags.push(`go1.${minor}`);
    const experiments = this.experiments(platform);
    if (experiments.has('boringcrypto')) tags.push('boringcrypto');
    return [...tags, ...[...experiments].map((name) => `goexperiment.${name}`)];
  }

  private experiments(platform: Platform): Set<string> {
    const enabled = new Set(baselineExperiments(this.experimentSource, platform));
    for (const name of this.environment.GOEXPERIMENT?.split(',') ?? []) {
      if (name === 'none') enabled.clear();
      else if (name.startsWith('no')) enabled.delete(name.slice('no'.length));
      else enabled.add(name);
    }
    return enabled;
  }
}

export function targetKey({ goos, goarch, tags }: BuildTarget): string {
  return [goos, goarch, ...tags].join(' ');
}

/** Each release lists the experiments that are on by default in one literal in its source. */
function baselineExperiments(source: string, { goos, goarch }: Platform): string[] {
  const usesRegisters = new RegExp(
    `case [^:]*"${goarch.replace(/\W/g, '')}"[^:]*:[^:]*regabiSupported = true`,
  );
  const conditions = new Map([
    ['true', true],
    ['regabiSupported', usesRegisters.test(source)],
    ['dwarf5Supported', !['darwin', 'ios', 'aix'].includes(goos)],
    ['haveXchg8', ['386', 'amd64', 'arm', 'arm64', 'ppc64le', 'ppc64'].includes(goarch)],
  ]);
  const literal = /baseline := goexperiment\.Flags\{([^}]*)\}/.exec(source)?.[1] ?? '';
  return [...literal.matchAll(/^\s*(\w+):\s*(\w+),/gm)]
    .filter(([, , condition = '']) => conditions.get(condition))
    .map(([, name = '']) => name.toLowerCase());
}

interface Levels {
  readonly variable: string;
  readonly byDefault: string;
  /** In order, where a level includes those before it. */
  readonly ladder: readonly string[];
}

const armVersions = [...'0123456789'].map((minor) => `v8.${minor}`);
const mips: Levels = { variable: 'GOMIPS', byDefault: 'hardfloat', ladder: [] };
const mips64: Levels = { ...mips, variable: 'GOMIPS64' };
const ppc64: Levels = { variable: 'GOPPC64', byDefault: 'power8', ladder: ['power8', 'power9', 'power10'] };
const levelsByArchitecture = new Map<string, Levels>([
  ['386', { variable: 'GO386', byDefault: 'sse2', ladder: [] }],
  ['amd64', { variable: 'GOAMD64', byDefault: 'v1', ladder: ['v1', 'v2', 'v3', 'v4'] }],
  ['arm', { variable: 'GOARM', byDefault: '7', ladder: ['5', '6', '7'] }],
  ['arm64', { variable: 'GOARM64', byDefault: 'v8.0', ladder: armVersions }],
  ['riscv64', { variable: 'GORISCV64', byDefault: 'rva20u64', ladder: ['rva20u64', 'rva22u64', 'rva23u64'] }],
  ['wasm', { variable: 'GOWASM', byDefault: 'signext', ladder: ['satconv', 'signext'] }],
  ['mips', mips],
  ['mipsle', mips],
  ['mips64', mips64],
  ['mips64le', mips64],
  ['ppc64', ppc64],
  ['ppc64le', ppc64],
]);

function levelTags(goarch: string, environment: GoEnvironment): string[] {
  const levels = levelsByArchitecture.get(goarch);
  if (!levels) return [];
  const level = environment[levels.variable]?.split(',')[0] || levels.byDefault;
  const included = levels.ladder.slice(0, levels.ladder.indexOf(level) + 1);
  return [...included, level].map((name) => `${goarch}.${name}`);
}

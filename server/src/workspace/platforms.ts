/** What Go knows of systems and architectures: see `go tool dist list` and src/internal/syslist. */

function words(text: string): string[] {
  return text.split(/\s+/);
}

export const unixSystems: ReadonlySet<string> = new Set(
  words('linux darwin freebsd netbsd openbsd dragonfly solaris illumos aix android ios hurd'),
);

export const knownSystems: ReadonlySet<string> = new Set([
  ...unixSystems,
  ...words('windows plan9 js wasip1 zos nacl'),
]);

export const knownArchitectures: ReadonlySet<string> = new Set(
  words(`amd64 arm64 386 arm wasm riscv64 loong64 ppc64 ppc64le s390x mips mipsle mips64 mips64le
    amd64p32 armbe arm64be mips64p32 mips64p32le ppc riscv s390 sparc sparc64`),
);

/** A system also builds the files of the one that it derives from. */
export const parentSystems: ReadonlyMap<string, string> = new Map([
  ['android', 'linux'],
  ['illumos', 'solaris'],
  ['ios', 'darwin'],
]);

export interface Platform {
  readonly goos: string;
  readonly goarch: string;
}

/** The pairs that have a standard library, the most common first. */
export const ports: readonly Platform[] = Object.entries({
  linux: 'amd64 arm64 386 arm riscv64 loong64 ppc64le ppc64 s390x mips mipsle mips64 mips64le',
  windows: 'amd64 arm64 386',
  darwin: 'arm64 amd64',
  freebsd: 'amd64 arm64 386 arm riscv64',
  netbsd: 'amd64 arm64 386 arm',
  openbsd: 'amd64 arm64 386 arm ppc64 riscv64',
  dragonfly: 'amd64',
  solaris: 'amd64',
  illumos: 'amd64',
  aix: 'ppc64',
  android: 'arm64 amd64 386 arm',
  ios: 'arm64 amd64',
  plan9: 'amd64 386 arm',
  js: 'wasm',
  wasip1: 'wasm',
}).flatMap(([goos, architectures]) => words(architectures).map((goarch) => ({ goos, goarch })));

/** What the whole module does with a struct type. */
import { groupBy } from '../../base/groups';
import type { Steps } from '../../base/steps';
import { functionsOf } from '../../ir/functions';
import { unreadIn } from '../../syntax/gaps';
import type { Home } from '../../types/entity';
import { homesAmong, homesHolding } from '../../types/holders';
import { funcOf, releaseBody } from '../../types/package';
import type { NamedType } from '../../types/type';
import type { FactCache } from '../cache';
import { type Spot, spotOf } from '../survey';
import { changesIn } from './changes';
import { identitiesIn } from './identity';
import { nilsIn } from './nil';
import type { Use } from './use';

export interface PlacedUse extends Omit<Use, 'node'> {
  readonly at: Spot;
  readonly home: Home;
  /** The function that it is in. */
  readonly by: string | undefined;
  readonly isInOwnMethod: boolean;
  /** It is in a test, and the type is not. */
  readonly isInTest: boolean;
}

export interface Usage {
  /** Those of the type's methods come first, then those of its package. */
  readonly uses: readonly PlacedUse[];
  /** A file that may use the type could not be read. */
  readonly hasUnreadableFile: boolean;
}

/** Lowering a function is this many times quicker than analysing it. */
const LOWERING_SPEED = 2;

/**
 * It reads every declaration that a value of the type could get to. The search ends early, after the methods or after
 * a file, once `isEnough` says so.
 */
export function* usageOf(
  cache: FactCache,
  subject: NamedType,
  home: Home,
  isEnough: (uses: readonly PlacedUse[], areMethodsRead: boolean) => boolean,
): Steps<Usage> {
  const uses: PlacedUse[] = [];
  const methods = subject.methods().flatMap((method) => method.home ?? []);
  const done = new Set<Home['declaration']>();
  function* read(homes: readonly Home[]): Steps<void> {
    for (const each of homes.filter(({ declaration }) => !done.has(declaration))) {
      const { declaration } = each;
      done.add(declaration);
      if (declaration.keyword !== 'func' && declaration.keyword !== 'var') continue;
      yield { cost: (declaration.end - declaration.start) / LOWERING_SPEED };
      const wasInUse = declaration.isBodyParsed();
      uses.push(...usesIn(cache, subject, each));
      if (!wasInUse) release(cache, each);
    }
  }

  const isLocal = home.declaration.keyword !== 'type';
  for (const each of isLocal ? [home] : methods) {
    yield* read([each]);
    if (isEnough(uses, false)) return { uses, hasUnreadableFile: false };
  }
  if (isLocal || isEnough(uses, true)) return { uses, hasUnreadableFile: false };
  const users = yield* home.pkg.usersInSteps(home.declaration.file);
  const remoteness = ({ pkg, declaration: { file } }: Home): number =>
    Number(isTest(file)) * 4 +
    Number(pkg.directory !== home.pkg.directory) * 2 +
    Number(file !== home.declaration.file);
  // In the type's own folder, an undeclared name may give one too.
  const beside = homesAmong(users.near(home.declaration.file, false));
  const holders = [...beside, ...(yield* homesHolding(users, home))].sort(
    (a, b) => remoteness(a) - remoteness(b),
  );
  for (const inFile of groupBy(holders, ({ declaration }) => declaration.file).values()) {
    yield* read(inFile);
    if (isEnough(uses, true)) break;
  }
  return { uses, hasUnreadableFile: users.unreadableMentioning(subject.entity.name) !== undefined };
}

export function usesIn(cache: FactCache, subject: NamedType, home: Home): PlacedUse[] {
  const { declaration } = home;
  const { file } = declaration;
  const unread = declaration.hasErrors() ? [declaration] : unreadIn(declaration).map(({ span }) => span);
  const uses: Use[] = [
    ...unread.map((node): Use => ({ kind: 'unseen', node })),
    ...(declaration.hasErrors() ? [] : functionsOf(home)).flatMap((fn) =>
      [changesIn, nilsIn, identitiesIn].flatMap((find) => find({ cache, fn, subject })),
    ),
  ];
  if (uses.length === 0) return [];
  const declarer = subject.entity.home;
  const shared = {
    home,
    by: funcOf(home)?.name,
    isInOwnMethod:
      declaration.receiverName === subject.entity.name && home.pkg.directory === declarer?.pkg.directory,
    isInTest: isTest(file) && declarer !== undefined && !isTest(declarer.declaration.file),
  };
  return uses.map(({ node, ...use }) => ({ ...use, ...shared, at: spotOf(file, node) }));
}

function release(cache: FactCache, home: Home): void {
  const func = funcOf(home);
  if (func) cache.releaseIr(func);
  releaseBody(home);
}

function isTest({ path }: { readonly path: string }): boolean {
  return path.endsWith('_test.go');
}

/** Which declarations a search has to read, told from the names in their text. */
import { remember } from '../../base/memo';
import type { Steps } from '../../base/steps';
import type { Entity, Func, Home, Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import { entitiesOf, funcOf } from '../../types/package';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';
import type { PackageFile } from '../../workspace/package';
import { filesSeeing, homesMentioning } from '../survey';
import { hasField, innermostOf, showsField, type Subject } from './subject';

type Named = Pick<Variable, 'name' | 'home'>;

/** How many types that hold one another are gone through, from the struct of a field. */
const MAX_HOLDER_LEVELS = 3;
const HEADER_COST = 30;

export class Scope {
  private readonly files = new Map<string, readonly PackageFile[]>();

  constructor(private readonly origin: PackageFile) {}

  *homesNaming(entities: readonly Named[]): Steps<Home[]> {
    const wordsByFiles = new Map<readonly PackageFile[], Set<string>>();
    for (const { home, name } of entities) {
      if (home) remember(wordsByFiles, yield* this.filesSeeing(home, name), () => new Set()).add(name);
    }
    const homes: Home[] = [];
    for (const [files, words] of wordsByFiles) homes.push(...(yield* homesMentioning(files, [...words])));
    return homes;
  }

  /** A method can be called through an interface, in a package that imports nothing of its own. */
  *homesCalling(func: Func): Steps<Home[]> {
    if (!func.receiver || !isExported(func.name)) return yield* this.homesNaming([func]);
    return yield* homesMentioning(yield* this.allFiles(), [func.name]);
  }

  *methodsNamed(name: string): Steps<Func[]> {
    const methods: Func[] = [];
    for (const home of yield* homesMentioning(yield* this.allFiles(), [name])) {
      const { receiverName, names } = home.declaration;
      if (receiverName === undefined || !names.includes(name)) continue;
      yield { cost: HEADER_COST };
      const method = funcOf(home);
      if (method) methods.push(method);
    }
    return methods;
  }

  /**
   * Code can overwrite a field, or decode into it, without naming it. But it has to get hold of the struct: by the name
   * of its type or of one that holds it, or by that of a field, global or function that leads to one of these.
   */
  *waysTo(field: Subject): Steps<Named[]> {
    const holds = (type: Type): boolean => hasField(innermostOf(type), field) || showsField(type, field);
    const ways = new Set<Named>();
    let homes = [field.home];
    for (let level = 0; level <= MAX_HOLDER_LEVELS && homes.length > 0; level++) {
      const types: Named[] = [];
      for (const home of homes) {
        yield { cost: HEADER_COST };
        for (const entity of entitiesOf(home).flatMap(withFields)) {
          if (!('home' in entity) || ways.has(entity) || !typesGivenBy(entity).some(holds)) continue;
          ways.add(entity);
          if (entity.kind === 'type') types.push(entity);
        }
      }
      homes = yield* this.homesNaming(types);
    }
    return [...ways];
  }

  private *filesSeeing(home: Home, name: string): Steps<readonly PackageFile[]> {
    if (home.pkg.origin !== 'workspace') return yield* this.allFiles();
    return yield* this.remembered(`${isExported(name)} ${home.pkg.directory}`, filesSeeing(home, name));
  }

  private allFiles(): Steps<readonly PackageFile[]> {
    return this.remembered('', this.origin.pkg.moduleInSteps(this.origin.file));
  }

  private *remembered(key: string, find: Steps<readonly PackageFile[]>): Steps<readonly PackageFile[]> {
    const files = this.files.get(key) ?? (yield* find);
    this.files.set(key, files);
    return files;
  }
}

function withFields(entity: Entity): Entity[] {
  const shape = entity.kind === 'type' ? coreType(entity.type) : undefined;
  return shape?.kind === 'struct' ? [entity, ...shape.fields] : [entity];
}

function typesGivenBy(entity: Entity): Type[] {
  if (entity.kind === 'func') return entity.type.results.map(({ type }) => type);
  return entity.kind === 'type' || entity.kind === 'variable' ? [entity.type] : [];
}

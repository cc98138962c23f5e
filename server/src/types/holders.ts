/**
 * The declarations in which a value of a type can occur, found from their text. A value can be used without its type
 * being named, but it always starts from a name whose own declaration leads to the type.
 */
import { remember } from '../base/memo';
import { onceInSteps } from '../base/shared-steps';
import type { Steps } from '../base/steps';
import { untilNextEdit } from '../syntax/edits';
import { declarationsMentioning, filesMentioning, indexOfWord } from '../syntax/mentions';
import type { Declaration, SourceFile } from '../syntax/source';
import type { Users } from '../workspace/package';
import type { Home } from './entity';
import { isExported } from './names';
import { funcOf } from './package';

/** A package-level name through which code can come by such a value. */
interface Lead {
  readonly name: string;
  readonly isType: boolean;
  readonly file: SourceFile;
}

/** Of mentions and leads. A type with more is all over the module, and all such types share one list of everything. */
const MOST_FINDS = 1000;
/** Searching a file for a word, in the unit of a `Step`'s cost. */
const SEARCH_COST = 10;

const searches = untilNextEdit<Users['common'], Map<string, () => Steps<readonly Home[]>>>(() => new Map());

export const homesAmong = untilNextEdit((files: Users['common']): readonly Home[] =>
  files.flatMap(({ pkg, file }) => file.declarations.map((declaration) => ({ pkg, declaration }))),
);

/**
 * `home` declares the type, or a method of it. The result may have more than is needed. It is in the order of
 * `users.common`, and the same array until the next edit.
 */
export function homesHolding(users: Users, home: Home): Steps<readonly Home[]> {
  const leads = leadsDeclaredBy(home);
  const key = [home.pkg.directory, ...leads.map(({ name }) => name)].join(' ');
  return remember(searches(users.common), key, () => onceInSteps(() => follow(users, leads)))();
}

function* follow(users: Users, starts: readonly Lead[]): Steps<readonly Home[]> {
  const keyOf = ({ name, file }: Lead): string => `${name} ${file.path}`;
  const leads = new Map(starts.map((lead) => [keyOf(lead), lead]));
  const found = new Map<SourceFile, Set<Declaration>>();
  let mentions = 0;
  for (const lead of leads.values()) {
    const near = users.near(lead.file, isExported(lead.name));
    yield { cost: near.length * SEARCH_COST };
    for (const { pkg, file } of filesMentioning(near, (at) => at.file, lead.name)) {
      for (const declaration of declarationsMentioning(file, lead.name)) {
        if (++mentions + leads.size > MOST_FINDS) return homesAmong(users.common);
        remember(found, file, () => new Set()).add(declaration);
        if (!passesOn(declaration, lead)) continue;
        for (const next of leadsDeclaredBy({ pkg, declaration })) leads.set(keyOf(next), next);
      }
    }
  }
  return users.common.flatMap(({ pkg, file }) =>
    [...(found.get(file) ?? [])]
      .sort((a, b) => a.start - b.start)
      .map((declaration) => ({ pkg, declaration })),
  );
}

/** Whether the name has a part in the type of what is declared. A variable can take its type from a value. */
function passesOn({ keyword, file, start, headerEnd }: Declaration, { name, isType }: Lead): boolean {
  if (keyword === 'var' || keyword === 'const') return true;
  return isType && indexOfWord(file.text.slice(start, headerEnd), name) >= 0;
}

/** A method is reached only through its receiver, and even without being named where a type argument is inferred. */
function leadsDeclaredBy(home: Home): Lead[] {
  const { names, keyword, receiverName, file } = home.declaration;
  if (receiverName === undefined) {
    return names.filter((name) => name !== '_').map((name) => ({ name, isType: keyword === 'type', file }));
  }
  const receiver = funcOf(home)?.receiver?.type;
  const type = receiver?.kind === 'pointer' ? receiver.element : receiver;
  const declared = type?.kind === 'named' ? type.entity : undefined;
  return [
    { name: declared?.name ?? receiverName, isType: true, file: declared?.home?.declaration.file ?? file },
  ];
}

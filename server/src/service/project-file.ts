import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type ParseError,
} from 'jsonc-parser';
import * as v from 'valibot';
import { InputError } from '../workspace/errors';
import { ancestorsOf, joinPath, parentOf } from '../workspace/paths';
import type { FileStore } from '../workspace/store';
import { byteCountSchema, ruleLevelsSchema, type Policy } from './policy';

export const projectFileName = '.pointee.json';

/** A file that names no version is in the first. */
const versionSchema = v.pipe(
  v.custom((value) => !Array.isArray(value), 'expected an object'),
  v.looseObject(
    {
      version: v.optional(
        v.literal(1, (issue) => `this Pointee reads version 1 of this file, not ${issue.received}`),
      ),
    },
    'expected an object',
  ),
);

const projectSchema = v.strictObject(
  {
    $schema: v.optional(v.string()),
    version: v.optional(v.number()),
    rules: v.optional(ruleLevelsSchema),
    largeCopyBytes: v.optional(byteCountSchema),
  },
  (issue) => `unknown key ${issue.received}; the keys are "version", "rules" and "largeCopyBytes"`,
);

type Project = v.InferOutput<typeof projectSchema>;

/** Finds the project file that governs a Go file: the nearest one in its folder or above. */
export class ProjectFiles {
  private readonly parsed = new Map<string, { text: string; project: Project }>();

  constructor(private readonly store: FileStore) {}

  /** The project file wins over `base`, so that a team's editors agree with its CI. Throws InputError. */
  policyFor(path: string, base: Policy): Policy {
    const projectPath = this.pathFor(path);
    if (projectPath === undefined) return base;
    const project = this.read(projectPath);
    return {
      hints: base.hints,
      rules: { ...base.rules, ...project.rules },
      largeCopyBytes: project.largeCopyBytes ?? base.largeCopyBytes,
    };
  }

  pathFor(path: string): string | undefined {
    return ancestorsOf(parentOf(path))
      .map((folder) => joinPath(folder, projectFileName))
      .find((candidate) => this.store.text(candidate) !== undefined);
  }

  private read(path: string): Project {
    const text = this.store.text(path) ?? '';
    if (text instanceof InputError) throw text;
    const known = this.parsed.get(path);
    if (known?.text === text) return known.project;
    const project = parseProject(path, text);
    this.parsed.set(path, { text, project });
    return project;
  }
}

function parseProject(path: string, text: string): Project {
  const errorAt = (offset: number, message: string): InputError =>
    new InputError(`${path}:${text.slice(0, offset).split('\n').length}: ${message}`);

  const syntaxErrors: ParseError[] = [];
  const tree = parseTree(text, syntaxErrors, { allowTrailingComma: true });
  const [syntaxError] = syntaxErrors;
  if (syntaxError) throw errorAt(syntaxError.offset, `not valid JSON: ${describe(syntaxError)}`);

  const validate = <Schema extends v.GenericSchema>(schema: Schema): v.InferOutput<Schema> => {
    const result = v.safeParse(schema, tree && getNodeValue(tree));
    if (result.success) return result.output;
    const [issue] = result.issues;
    const location = issue.path?.map((step) => String(step.key)) ?? [];
    throw errorAt((tree && findNodeAtLocation(tree, location)?.offset) ?? 0, issue.message);
  };
  // A later version may have other keys, and then the version is the cause to name.
  validate(versionSchema);
  return validate(projectSchema);
}

/** `CommaExpected` becomes "comma expected". */
function describe({ error }: ParseError): string {
  return printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
}

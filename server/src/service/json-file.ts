/** Reads the JSON files that a project keeps for Pointee, and names the line of any fault. */
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type ParseError,
} from 'jsonc-parser';
import * as v from 'valibot';
import { InputError } from '../workspace/errors';
import type { FileStore } from '../workspace/store';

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

/** Files of one kind, each parsed once for each text that it has. */
export class JsonFiles<Contents> {
  private readonly parsed = new Map<string, { text: string; contents: Contents }>();

  constructor(
    private readonly store: FileStore,
    private readonly schema: v.GenericSchema<unknown, Contents>,
  ) {}

  /** Undefined if there is no such file. Throws InputError. */
  read(path: string): Contents | undefined {
    const text = this.store.text(path);
    if (text === undefined) return undefined;
    if (text instanceof InputError) throw text;
    const known = this.parsed.get(path);
    if (known?.text === text) return known.contents;
    const contents = parse(path, text, this.schema);
    this.parsed.set(path, { text, contents });
    return contents;
  }
}

function parse<Contents>(path: string, text: string, schema: v.GenericSchema<unknown, Contents>): Contents {
  const errorAt = (offset: number, message: string): InputError =>
    new InputError(`${path}:${text.slice(0, offset).split('\n').length}: ${message}`);

  const syntaxErrors: ParseError[] = [];
  const tree = parseTree(text, syntaxErrors, { allowTrailingComma: true });
  const [syntaxError] = syntaxErrors;
  if (syntaxError) throw errorAt(syntaxError.offset, `not valid JSON: ${describe(syntaxError)}`);

  const value: unknown = tree && getNodeValue(tree);
  const validate = <Output>(against: v.GenericSchema<unknown, Output>): Output => {
    const result = v.safeParse(against, value);
    if (result.success) return result.output;
    const [issue] = result.issues;
    const location = issue.path?.map(({ key }) => (typeof key === 'number' ? key : String(key))) ?? [];
    const node =
      tree && (findNodeAtLocation(tree, location) ?? findNodeAtLocation(tree, location.slice(0, -1)));
    throw errorAt(node?.offset ?? 0, issue.message);
  };
  // A later version may have other keys, and then the version is the cause to name.
  validate(versionSchema);
  return validate(schema);
}

/** `CommaExpected` becomes "comma expected". */
function describe({ error }: ParseError): string {
  return printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
}

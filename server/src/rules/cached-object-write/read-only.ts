/** Which calls give something that the caller must not change. */
import type { FactCache } from '../../flow/cache';
import { docOf } from '../../flow/docs';
import { importQuery } from '../../flow/package-imports';
import { calledFunc } from '../../flow/summary/library';
import { calleeNameOf, isUnresolved } from '../../ir/callee-name';
import type { Call, IrFunction } from '../../ir/ir';
import type { Expr } from '../../syntax/ast';
import { indexOfWord } from '../../syntax/mentions';
import { pathTo, textOf, unparen } from '../../syntax/walk';
import type { Func, Variable } from '../../types/entity';
import { qualifiedName } from '../../types/names';
import { coreType, kindOf } from '../../types/shape';

export interface ReadOnlyResult {
  /** The function whose comment says so. Undefined for a lister that is known by its name. */
  readonly documented: Func | undefined;
  /** Of a slice or map of pointers, the ban may be on only the objects, or only the collection. */
  readonly covers: 'all' | 'elements' | 'collection';
}

const KEYWORDS = /read[- ]?only|modif|mutat|chang|alter|writ/i;
const CHANGE = '(modify|mutate|change|alter|write to)';
const CHANGED = '(modified|mutated|changed|altered|written)';
const FORBIDDING = [
  /\b(treat|treated|consider|considered|regarded)\b.*\bread[- ]?only\b/i,
  /\b(returns|returned|result|results|it|they)\b.* (is|are|and) read[- ]?only\b/i,
  /\b(it is|they are) read[- ]?only\b|\(read[- ]?only\)|^read[- ]?only\b|, read[- ]?only\W*$/i,
  /\breturns (a|the) (shared,? )?read[- ]?only (?!(copy|clone|file|transaction|connection|handle|wrapper)\b)/i,
  /\bfor read[- ]?only use\b/i,
  new RegExp(
    `\\b(return|result|it\\b|they\\b|which\\b).*\\b(must|should|may) (not|never) be ${CHANGED}\\b`,
    'i',
  ),
  new RegExp(`\\bcallers? (must|should|may) (not|never) ${CHANGE}\\b`, 'i'),
  new RegExp(`(^|[,(-] ?|\\bso )(do not|don't|never) ${CHANGE}\\b`, 'i'),
];
/** The ban has limits, or is about something else. */
const QUALIFIED =
  /\b(while|until|after|during|between|unless|if|when|once|concurrently|argument|parameter|input|receiver)\b/i;

const LISTER_METHOD = /(\/listers?\/.*|k8s\.io\/client-go\/tools\/cache)\.\w*Lister\.(Get|List)$/;
const importsKubernetes = importQuery('own', (path) => path.includes('k8s.io/'));

export function readOnlyResultOf(cache: FactCache, fn: IrFunction, call: Call): ReadOnlyResult | undefined {
  const func = calledFunc(call);
  const name = calleeNameOf(call);
  const isListerName = (name === 'Get' || name === 'List') && call.node.args.length === 1;
  const lister: ReadOnlyResult = { documented: undefined, covers: name === 'List' ? 'elements' : 'all' };
  if (!func) {
    const isMissingLister = isListerName && isUnresolved(call) && isCalledOnLister(cache, fn, call);
    return isMissingLister ? lister : undefined;
  }
  const sentence = forbiddingSentenceOf(docOf(cache, func), func);
  // Listers from an older generator do not say it.
  if (sentence === undefined) {
    return isListerName && LISTER_METHOD.test(qualifiedName(func)) ? lister : undefined;
  }
  return { documented: func, covers: coverageOf(func, sentence) };
}

function coverageOf({ type }: Func, sentence: string): ReadOnlyResult['covers'] {
  const result = type.results[0] && coreType(type.results[0].type);
  if ((result?.kind !== 'slice' && result?.kind !== 'map') || kindOf(result.element) !== 'pointer') {
    return 'all';
  }
  const namesCollection = /\b(slice|map|list|value)\b/i.test(sentence);
  if (!namesCollection) return result.kind === 'slice' ? 'elements' : 'all';
  return /\b(objects|elements|entries|items|contents|values)\b/i.test(sentence) ? 'all' : 'collection';
}

function forbiddingSentenceOf(doc: string, { type }: Func): string | undefined {
  if (!KEYWORDS.test(doc)) return undefined;
  const references = type.params.filter((param) => !['basic', 'string'].includes(kindOf(param.type)));
  return doc.split(/(?<=[.!;:]) /).find((sentence) => {
    const isAboutParameter = references.some(({ name }) => indexOfWord(sentence, name) >= 0);
    return !isAboutParameter && !QUALIFIED.test(sentence) && FORBIDDING.some((words) => words.test(sentence));
  });
}

/** Kubernetes generates every lister, with a type named `…Lister` that an informer's `Lister()` gives. */
function isCalledOnLister(cache: FactCache, fn: IrFunction, { node }: Call): boolean {
  const callee = unparen(node.callee);
  return (
    callee.kind === 'SelectorExpr' &&
    isLister(fn, callee.operand) &&
    cache.get(importsKubernetes, fn.home.pkg)
  );
}

function isLister(fn: IrFunction, written: Expr): boolean {
  const expr = unparen(written);
  if (expr.kind === 'CallExpr') {
    const callee = unparen(expr.callee);
    if (callee.kind !== 'SelectorExpr') return false;
    const isOfInformer = callee.name.name.endsWith('Lister') && expr.args.length === 0;
    // `lister.Pods(namespace)`.
    return isOfInformer || (expr.args.length === 1 && isLister(fn, callee.operand));
  }
  const name = expr.kind === 'SelectorExpr' ? expr.name : expr;
  const entity = name.kind === 'Ident' ? fn.info.entityOf(name) : undefined;
  if (!entity) return name.kind === 'Ident' && name.name.endsWith('Lister');
  return entity.kind === 'variable' && /Lister(\(\))?$/.test(declaredAs(entity));
}

/** The text of its type, or else of the value that it is declared with. */
function declaredAs({ home, ident }: Variable): string {
  const declarer = home && ident && pathTo(home.declaration, ident.start).at(-2);
  if (!declarer) return '';
  const { file } = home.declaration;
  if (declarer.kind === 'AssignStmt') return declarer.right.length === 1 ? textOf(file, declarer) : '';
  const type = declarer.kind === 'Field' || declarer.kind === 'ValueSpec' ? declarer.type : undefined;
  return type ? textOf(file, type) : '';
}

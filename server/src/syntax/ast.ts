/**
 * Go's syntax as plain objects. Types are expressions, because only name resolution can tell
 * `a[i](x)` the call from `a[i](x)` the conversion.
 */

/**
 * Offsets in UTF-16 code units from the start of the file's text, end exclusive. An edit above a node
 * shifts them in place, so whatever is cached must hold the node and never a copy of its offsets.
 */
export interface Span {
  start: number;
  end: number;
}

export type Node = Expr | Stmt | FuncDecl | GenDecl | Spec | Field | FieldList | CaseClause | CommClause;

export type Expr =
  | BadExpr
  | Ident
  | BasicLit
  | CompositeLit
  | KeyValueExpr
  | FuncLit
  | ParenExpr
  | SelectorExpr
  | IndexExpr
  | SliceExpr
  | TypeAssertExpr
  | CallExpr
  | StarExpr
  | UnaryExpr
  | BinaryExpr
  | Ellipsis
  | ArrayTypeExpr
  | SliceTypeExpr
  | StructTypeExpr
  | FuncTypeExpr
  | InterfaceTypeExpr
  | MapTypeExpr
  | ChanTypeExpr;

export type Stmt =
  | BadStmt
  | GenDecl
  | LabeledStmt
  | ExprStmt
  | SendStmt
  | IncDecStmt
  | AssignStmt
  | GoStmt
  | DeferStmt
  | ReturnStmt
  | BranchStmt
  | Block
  | IfStmt
  | SwitchStmt
  | TypeSwitchStmt
  | SelectStmt
  | ForStmt
  | RangeStmt;

export type Spec = ValueSpec | TypeSpec;

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '&^' | '<<' | '>>';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | '&&' | '||';
export type ChanDirection = 'both' | 'send' | 'receive';

/** Stands for an expression or a type that is left out, or that could not be read. */
export interface BadExpr extends Span {
  kind: 'BadExpr';
}

/** Also `_`, `nil`, `true`, `false` and `iota`, which are ordinary names. */
export interface Ident extends Span {
  kind: 'Ident';
  name: string;
}

export interface BasicLit extends Span {
  kind: 'BasicLit';
  literal: 'int' | 'float' | 'imaginary' | 'rune' | 'string';
  /** As written, with plain quotes. */
  text: string;
}

export interface CompositeLit extends Span {
  kind: 'CompositeLit';
  /** Absent where an enclosing literal implies it. */
  type: Expr | undefined;
  elements: Expr[];
}

export interface KeyValueExpr extends Span {
  kind: 'KeyValueExpr';
  key: Expr;
  value: Expr;
}

export interface FuncLit extends Span {
  kind: 'FuncLit';
  type: FuncTypeExpr;
  body: Block;
}

export interface ParenExpr extends Span {
  kind: 'ParenExpr';
  operand: Expr;
}

export interface SelectorExpr extends Span {
  kind: 'SelectorExpr';
  operand: Expr;
  name: Ident;
}

/** Indexing, or the instantiation of something generic. */
export interface IndexExpr extends Span {
  kind: 'IndexExpr';
  operand: Expr;
  indices: Expr[];
}

export interface SliceExpr extends Span {
  kind: 'SliceExpr';
  operand: Expr;
  low: Expr | undefined;
  high: Expr | undefined;
  max: Expr | undefined;
}

export interface TypeAssertExpr extends Span {
  kind: 'TypeAssertExpr';
  operand: Expr;
  type: Expr;
}

/** A call or a conversion. */
export interface CallExpr extends Span {
  kind: 'CallExpr';
  callee: Expr;
  args: Expr[];
  /** The last argument is followed by `...`. */
  spread: boolean;
}

/** A dereference or a pointer type. */
export interface StarExpr extends Span {
  kind: 'StarExpr';
  operand: Expr;
}

export interface UnaryExpr extends Span {
  kind: 'UnaryExpr';
  operator: '+' | '-' | '!' | '^' | '&' | '<-' | '~';
  operand: Expr;
}

/** Also a union of constraint terms, with `|`. */
export interface BinaryExpr extends Span {
  kind: 'BinaryExpr';
  operator: BinaryOperator;
  left: Expr;
  right: Expr;
}

/** The type of a variadic parameter, or, with no element, the length of `[...]T`. */
export interface Ellipsis extends Span {
  kind: 'Ellipsis';
  element: Expr | undefined;
}

export interface ArrayTypeExpr extends Span {
  kind: 'ArrayTypeExpr';
  length: Expr;
  element: Expr;
}

export interface SliceTypeExpr extends Span {
  kind: 'SliceTypeExpr';
  element: Expr;
}

export interface StructTypeExpr extends Span {
  kind: 'StructTypeExpr';
  fields: Field[];
}

export interface FuncTypeExpr extends Span {
  kind: 'FuncTypeExpr';
  params: FieldList;
  /** For one bare result type, the list's span is that type's. */
  results: FieldList | undefined;
}

export interface InterfaceTypeExpr extends Span {
  kind: 'InterfaceTypeExpr';
  /** A method has one name and a func type; an embedded type or a union has no name. */
  elements: Field[];
}

export interface MapTypeExpr extends Span {
  kind: 'MapTypeExpr';
  key: Expr;
  value: Expr;
}

export interface ChanTypeExpr extends Span {
  kind: 'ChanTypeExpr';
  direction: ChanDirection;
  element: Expr;
}

/** Struct fields, parameters, results or type parameters that share one type. */
export interface Field extends Span {
  kind: 'Field';
  /** Empty for an embedded field or an unnamed parameter. */
  names: Ident[];
  type: Expr;
  tag: BasicLit | undefined;
}

/** Its span includes the brackets. */
export interface FieldList extends Span {
  kind: 'FieldList';
  fields: Field[];
}

/** The same for statements. One with no width ends a block whose `}` is missing, for what is still to come. */
export interface BadStmt extends Span {
  kind: 'BadStmt';
}

export interface LabeledStmt extends Span {
  kind: 'LabeledStmt';
  label: Ident;
  statement: Stmt | undefined;
}

export interface ExprStmt extends Span {
  kind: 'ExprStmt';
  expression: Expr;
}

export interface SendStmt extends Span {
  kind: 'SendStmt';
  channel: Expr;
  value: Expr;
}

export interface IncDecStmt extends Span {
  kind: 'IncDecStmt';
  operator: '++' | '--';
  operand: Expr;
}

export interface AssignStmt extends Span {
  kind: 'AssignStmt';
  /** `+` stands for `+=`, and so on. */
  operator: '=' | ':=' | ArithmeticOperator;
  left: Expr[];
  right: Expr[];
}

export interface GoStmt extends Span {
  kind: 'GoStmt';
  call: Expr;
}

export interface DeferStmt extends Span {
  kind: 'DeferStmt';
  call: Expr;
}

export interface ReturnStmt extends Span {
  kind: 'ReturnStmt';
  results: Expr[];
}

export interface BranchStmt extends Span {
  kind: 'BranchStmt';
  keyword: 'break' | 'continue' | 'goto' | 'fallthrough';
  label: Ident | undefined;
}

export interface Block extends Span {
  kind: 'Block';
  statements: Stmt[];
}

export interface IfStmt extends Span {
  kind: 'IfStmt';
  init: Stmt | undefined;
  condition: Expr;
  body: Block;
  otherwise: Block | IfStmt | undefined;
}

export interface SwitchStmt extends Span {
  kind: 'SwitchStmt';
  init: Stmt | undefined;
  tag: Expr | undefined;
  clauses: CaseClause[];
}

export interface TypeSwitchStmt extends Span {
  kind: 'TypeSwitchStmt';
  init: Stmt | undefined;
  /** The `v` of `v := subject.(type)`. */
  binding: Ident | undefined;
  subject: Expr;
  clauses: CaseClause[];
}

export interface CaseClause extends Span {
  kind: 'CaseClause';
  /** Empty for `default`. */
  values: Expr[];
  statements: Stmt[];
}

export interface SelectStmt extends Span {
  kind: 'SelectStmt';
  clauses: CommClause[];
}

export interface CommClause extends Span {
  kind: 'CommClause';
  /** A send, a receive expression, or an assignment of one. Absent for `default`. */
  communication: Stmt | undefined;
  statements: Stmt[];
}

export interface ForStmt extends Span {
  kind: 'ForStmt';
  init: Stmt | undefined;
  condition: Expr | undefined;
  post: Stmt | undefined;
  body: Block;
}

export interface RangeStmt extends Span {
  kind: 'RangeStmt';
  key: Expr | undefined;
  value: Expr | undefined;
  /** Written with `:=`. */
  declares: boolean;
  subject: Expr;
  body: Block;
}

/** A function's header: its span ends with the signature. The body hangs on its `Declaration`. */
export interface FuncDecl extends Span {
  kind: 'FuncDecl';
  receiver: FieldList | undefined;
  name: Ident;
  typeParams: FieldList | undefined;
  type: FuncTypeExpr;
}

export interface GenDecl extends Span {
  kind: 'GenDecl';
  keyword: 'var' | 'const' | 'type';
  specs: Spec[];
}

export interface ValueSpec extends Span {
  kind: 'ValueSpec';
  names: Ident[];
  type: Expr | undefined;
  values: Expr[];
}

export interface TypeSpec extends Span {
  kind: 'TypeSpec';
  name: Ident;
  typeParams: FieldList | undefined;
  alias: boolean;
  type: Expr;
}

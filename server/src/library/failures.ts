/** What functions give when they fail, and what the names of calls suggest of whether they return. */
import type { Func } from '../types/entity';
import { qualifiedName } from '../types/names';
import { alternativesOf } from './pattern';

/** Their other result is nil whenever the error is not. The source is an interface's, or too deep to show that. */
const NIL_ON_FAILURE = namesIn([
  '{net/http,net/http.Client}.{Get,Head,Post,PostForm}',
  'net/http.{Client.Do,RoundTripper.RoundTrip,Transport.RoundTrip,FileSystem.Open,Hijacker.Hijack}',
  'net/http.{NewRequest,NewRequestWithContext,ReadRequest,ReadResponse,Request.Cookie,Request.FormFile}',
  'net.{Dial,DialTimeout,DialTCP,DialUDP,DialUnix,Dialer.Dial,Dialer.DialContext,Listener.Accept}',
  'net.{Listen,ListenPacket,ListenTCP,ListenUDP,ListenUnix,ListenConfig.Listen}',
  'net.{ResolveIPAddr,ResolveTCPAddr,ResolveUDPAddr,InterfaceByName}',
  'crypto/tls.{Dial,DialWithDialer,Dialer.Dial,Dialer.DialContext,Listen}',
  'os.{Open,OpenFile,Create,CreateTemp,Stat,Lstat,File.Stat}',
  'os/user.{Current,Lookup,LookupId,LookupGroup,LookupGroupId}',
  'io/fs.{Stat,FS.Open,File.Stat,DirEntry.Info}',
  'database/sql.{Open,DB.Begin,DB.BeginTx,DB.Conn}',
  'database/sql.{DB,Tx,Stmt,Conn}.{Query,QueryContext,Exec,ExecContext,Prepare,PrepareContext}',
  'regexp.{Compile,CompilePOSIX}',
  'time.LoadLocation',
]);

/** They have one error, so a test for that one is a test for any. */
const ONE_FAILURE = namesIn(['net/http.Request.Cookie']);

/** They tell one kind of error from the others. */
const ERROR_TESTS = namesIn(['errors.{Is,As}', 'os.{IsExist,IsNotExist,IsPermission,IsTimeout}']);

const LOGGING_NAME =
  /^(log)?(trace|debug|info|notice|warn|warning|error|err|print|log|msg)(f|ln|w|s|context)?$/i;
const GUARDING_WORD =
  /fatal|panic|exit|quit|die|crit|fail|must|check|assert|require|expect|usage|throw|bail/i;

export function givesNilOnFailure(func: Func): boolean {
  return NIL_ON_FAILURE.has(qualifiedName(func));
}

export function failsInOneWay(func: Func): boolean {
  return ONE_FAILURE.has(qualifiedName(func));
}

export function testsKindOfError(func: Func): boolean {
  return ERROR_TESTS.has(qualifiedName(func));
}

export function isLoggingName(name: string): boolean {
  return LOGGING_NAME.test(name);
}

/** For a callee that cannot be seen, as it is spelt: `klog.Fatalf`, `require.NoError`. It may only lead to silence. */
export function soundsLikeGuard(callee: string): boolean {
  return GUARDING_WORD.test(callee);
}

function namesIn(patterns: readonly string[]): Set<string> {
  return new Set(patterns.flatMap(alternativesOf));
}

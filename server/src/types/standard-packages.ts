/** The standard packages that code may use without importing them. Of two with one name, the likelier comes first. */
const importPaths = `
  archive/tar archive/zip bufio bytes cmp compress/gzip container/heap container/list container/ring context
  crypto/aes crypto/cipher crypto/hmac crypto/md5 crypto/rsa crypto/sha1 crypto/sha256 crypto/sha512 crypto/tls
  crypto/x509 database/sql embed encoding encoding/base64 encoding/binary encoding/csv encoding/gob encoding/hex
  encoding/json encoding/pem encoding/xml errors flag fmt hash hash/crc32 hash/fnv hash/maphash html image
  image/color image/jpeg image/png io io/fs io/ioutil iter log log/slog maps math math/big math/bits math/cmplx
  math/rand math/rand/v2 crypto/rand mime mime/multipart net net/http net/http/httptest net/http/httputil net/mail
  net/netip net/rpc net/smtp net/url os os/exec os/signal path path/filepath reflect regexp runtime runtime/debug
  runtime/pprof slices sort strconv strings sync sync/atomic syscall testing text/tabwriter text/template
  html/template time unicode unicode/utf16 unicode/utf8 unique unsafe weak`;

export const standardPackages: readonly string[] = importPaths.trim().split(/\s+/);

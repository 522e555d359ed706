import { messageOf } from '../../core/base/errors.js';

const WAS_CUT = /ECONNRESET|EPIPE|Connection is closed|disconnected before/;

function adviceOn(cause: string, url: string): string | undefined {
  if (/NOPERM/.test(cause))
    return "Its ACL user lacks a right: the package's deploy/redis.acl has what a service and a gateway need.";
  if (/NOAUTH|WRONGPASS/.test(cause)) return 'Check the user and the password in the URL.';
  if (/MOVED|CROSSSLOT|CLUSTERDOWN/.test(cause))
    return 'It is a Redis Cluster, which is not supported.';
  if (!url.startsWith('rediss'))
    return WAS_CUT.test(cause) ? 'If it speaks TLS, begin the URL with rediss://.' : undefined;
  if (/altnames|cert's (list|CN)/.test(cause))
    return 'Its certificate is for another name: give that as ?servername=NAME.';
  if (/self.signed|unable to (verify|get)/.test(cause))
    return "Its certificate's authority is not trusted: give it as ?ca=FILE.";
  if (/wrong version number|no answer|ETIMEDOUT/.test(cause))
    return 'If it does not speak TLS, begin the URL with redis://.';
  if (!WAS_CUT.test(cause) && !/alert/.test(cause)) return undefined;
  return /[?&]cert=/.test(url)
    ? 'It refused the client certificate, which its own authority must have signed.'
    : 'By default Redis wants a client certificate: give it as ?cert=FILE&key=FILE.';
}

/** A failure of Redis, with what it usually means. Some kinds reach us only as a cut connection. */
export function explained(error: unknown, url: string): string {
  const cause = messageOf(error).replace(/^.*:SSL routines:[^:]*:([^:]+):.*$/s, '$1');
  const advice = adviceOn(cause, url);
  return advice ? `${cause.replace(/\.$/, '')}. ${advice}` : cause;
}

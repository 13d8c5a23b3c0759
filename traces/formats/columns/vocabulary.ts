import type { Role } from '../../specs.ts';

// The names that logs give their columns.

/** `request` is a whole request line. `objectSize` is of the whole object, when a reply may be a part of it. */
export type NamedRole = Exclude<Role, 'duration'> | 'request' | 'objectSize';

interface Vocabulary {
  /** Best first, without their punctuation. */
  usual: string;
  /** Words that speak for the role in any name, and words that rule it out. */
  hints: string;
  against: string;
}

/** What traces of caches call their objects. */
export const OBJECT_NAMES = `objid objectid object cachekey key lbn hashedhostpathquery hashedpathquery hashedhostandpath
  photoid anonymizedkey`;
/** These are about another server, another page, or the client's program. */
export const ELSEWHERE =
  'upstream|backend|origin|referr?er|ref|redirect|location|cookies?|agent|tls|ssl|geo(ip)?';
const NOT_A_SIZE = `headers? (size|bytes|len|length)|(size|bytes) (of )?headers?|key|page|window|buffer|queue|batch|log file
  |offset|range|start|end|time|duration|latency|port|id|rate|limit|[kmg]i?b|kilobytes|megabytes`;
/** A size with one of these words is the request's, unless it has one of the next too. */
export const INBOUND =
  'request|req|received?|recv|rcvd|in|input|rx|read|cs|upload(ed)?|client|source|src|orig';
export const OUTBOUND = 'response|resp|res|reply|sent|out';

export const VOCABULARIES: Record<NamedRole, Vocabulary> = {
  request: { usual: 'request requestline httprequest', hints: '', against: '' },
  url: {
    usual: `requesturi csuri requesturl httprequestrequesturl urloriginal clientrequesturi requrl url uri urlfull
      httptarget xenvoyoriginalpath xenvoyoriginpath csuristem uristem requestpath reqpath
      clientrequestpath urlpath path resource target page file filename
      ${OBJECT_NAMES} request httprequest`,
    hints: 'url|uri|path|target|resource|endpoint|stem',
    against: 'route|pattern|template|service|log file|script|root|next|previous',
  },
  query: {
    usual: 'csuriquery uriquery requestquery querystring querystr urlquery args query',
    hints: 'query|querystring|args|arguments|qs|params|parameters|search',
    against: 'time|count|id|sql|db|body|post',
  },
  objectSize: {
    usual: 'objectsize objsize objectbytes objectlength filesize filebytes filelength',
    hints: '(object|obj|file|asset|resource|entity|full|whole) (size|bytes|len|length)',
    against: NOT_A_SIZE,
  },
  size: {
    usual: `bodybytessent bodybytes responsebodybytes responsebodylen responsebodysize edgeresponsebodybytes
      httpresponsebodybytes scbytes bytessent sentbytes bytesout byteswritten responsesize responsebytes
      responselength responsewritten respbytes respsize replysize returnsize httprequestresponsesize downstreamcontentsize
      edgeresponsebytes valuesize sizebytes size bytes contentlength length`,
    hints: 'size|bytes?|len|length|octets|written',
    against: NOT_A_SIZE,
  },
  status: {
    usual: `scstatus statuscode httpstatus httpstatuscode responsestatus responsecode httpresponsestatuscode
      elbstatuscode downstreamstatus edgeresponsestatus httprequeststatus resstatuscode status response code`,
    hints: 'status|code|result',
    against: 'target|size|bytes|len|length|time|duration|latency|port|id|count|area|zip|country',
  },
  method: {
    usual: `csmethod requestmethod httpmethod httprequestmethod httprequestrequestmethod clientrequestmethod
      reqmethod method verb`,
    hints: 'method|verb|op|operation|optype|opcode|cmd|command',
    against: 'headers?|auth|payment|count|time|id',
  },
  repeats: {
    usual: 'opcount repeatcount repeats',
    hints: '^(count|hits|requests|views|(request|hit|access) count)$',
    against: '',
  },
  time: {
    usual: `msec timeiso8601 timelocal timestamp ts datetime date/time startutc starttime started starteddatetime
      edgestarttimestamp eventtime clocktime realtime time timegenerated dt relativeunix reqtimesec optime`,
    hints: 'time|timestamp|ts|date|datetime|unix|epoch|at|when',
    against: 'headers?|modified|mtime|expires?|expiry|created|updated|ingest(ed|ion)?|ttl',
  },
  date: { usual: 'date', hints: '', against: '\\w+' },
  client: {
    usual: `clientip requestclientip cip remoteaddr remoteip requestremoteip requestremoteaddr httprequestremoteip
      client clientaddr clientaddress clienthost clientid remotehost remoteaddress sourceip sourceaddress srcip cliip idorigh
      ip ipaddress remote xforwardedfor xrealip`,
    hints: 'client|remote|ip|addr|address|peer|src|source|forwarded|xff|caller|visitor',
    against: 'server|host ip|local|dest|destination|dst|target|service|edge|pod|node|resp|s ip|port',
  },
  site: {
    usual: `xhostheader cshost requesthost reqhost clientrequesthost vhost virtualhost httphost hostheader headershost
      authority urldomain domain domainname site host hostname servername ssitename bucket`,
    hints: 'host|hostname|vhost|domain|site|website|authority|fqdn|server|sni',
    against: `client(?! request)|remote|source|src|peer|user|email|machine|computer(name)?|node|pod|instance|container
      |kubernetes|k8s|beat|service|software|resp|response`,
  },
};

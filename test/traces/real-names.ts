// Names that logs and exports give their columns, for the property test. Many are not in the readers' own lists.

export const REAL_NAMES = {
  url: `url uri path request_uri cs-uri-stem RequestPath ClientRequestPath http.url_details.path url.path req.url httpRequest.requestUrl
    requestUri_s http.target uri_path Resource endpoint request.path Page objectName Adresse request`,
  query:
    'args query_string cs-uri-query RequestQuery url.query qs uri_query queryString request.search params Parameter',
  site: `host http_host authority vhost server_name domain RequestHost url.domain request.headers.host hostName_s
    server.address x-host-header Website requested_server_name Mandant`,
  method:
    'method verb request_method http.request.method RequestMethod httpMethod_s op operation cmd action Methode',
  status: `status response response_code status_code sc-status EdgeResponseStatus res.statusCode http.response.status_code
    DownstreamStatus httpStatus_d ResultCode rc`,
  size: `bytes size body_bytes_sent bytes_sent response_size sc-bytes EdgeResponseBytes http.response.body.bytes network.bytes_written
    DownstreamContentSize sentBytes_d resp_len response.size res.headers.content-length transferred_bytes`,
  objectSize: 'objectSize object_size obj_size file_size asset_bytes full_length total_size Objekt',
  client:
    'remote_addr clientip c-ip ClientIP source.ip network.client.ip http_x_forwarded_for downstream_remote_address src_ip peer',
  time: '@timestamp time ts start_time TimeGenerated EdgeStartTimestamp started_at logged_at datetime',
};

/** Each with its names, and its value for a request. `n` is a random number below 1,000. */
export const DECOYS = [
  ['path source file log.file.path filename', (r, n) => `/var/log/nginx/access${n % 2 ? '' : '-ssl'}.log`],
  [
    'referer http_referer cs(Referer) request.headers.referer ClientRequestReferer',
    (r, n) => `https://www.example.net/${n % 50}`,
  ],
  ['route http.route url_pattern target', () => '/:name'],
  ['upstream_uri OriginRequestPath', (r) => `/v2${r.url}`],
  ['host hostname host.name agent.hostname s-computername server', (r, n) => `web${n % 3}`],
  ['host hostname server_name kubernetes.host', (r, n) => `node-${n % 3}.dc1.example.com`],
  ['host server_addr s-ip upstream_addr upstream_host ip', (r, n) => `10.0.0.${n % 3}`],
  ['remote_host client_name source.domain rdns', (r) => `dsl-${r.client}.isp.example`],
  [
    'request_length bytes_received cs-bytes request.size ReceivedBytes http.request.body.bytes length',
    (r, n) => 200 + (n % 300),
  ],
  ['key_size responseHeaderSize page_size log.offset size', (r, n) => 40 + (n % 9)],
  ['upstream_status OriginResponseStatus', (r, n) => (n % 3 ? 200 : 502)],
  ['status level cache_status result code', (r, n) => ['info', 'HIT', 'MISS'][n % 3]],
  ['time request_time duration time-taken', (r, n) => n / 1000],
  ['id request_id request key trace_id', (r, n) => `a${n}f${r.second}`],
  ['method auth_method operation type', (r, n) => ['basic', 'oauth'][n % 2]],
  ['cookie http_cookie', (r) => `sid=${r.client}`],
  ['user remote_user', (r, n) => ['mary.ann', 'bob.stone'][n % 2]],
  ['user_agent client', (r, n) => ['curl/8.5.0', 'Mozilla/5.0 (X11; Linux)'][n % 2]],
  ['port pid server_port', () => 443],
  ['last_modified created_at', (r) => new Date(1e12 + 1e9 * r.file).toISOString()],
];

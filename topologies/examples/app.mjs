// A small application with a cache of its own. It knows nothing of Batonnet: it only listens on $PORT.
// To make a page, it must ask a slow database that answers one query at a time.
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const CACHED_PAGES = 100;
const QUERY_MS = 10;

/** By URL. A Map keeps its keys in the order in which they were set, so the first is the least recently used. */
const cache = new Map();
let lastQuery = Promise.resolve();

function makePage(url) {
  lastQuery = lastQuery.then(() => sleep(QUERY_MS));
  return lastQuery.then(() => `This is ${url}.\n`.repeat(200));
}

createServer(async (request, response) => {
  const { url } = request;
  const isHit = cache.has(url);
  // The cache holds promises, so that requests for a page that is being made share its query.
  const page = cache.get(url) ?? makePage(url);
  cache.delete(url);
  cache.set(url, page);
  if (cache.size > CACHED_PAGES) cache.delete(cache.keys().next().value);

  response.writeHead(200, { 'Content-Type': 'text/plain', 'X-Cache': isHit ? 'HIT' : 'MISS' });
  response.end(await page);
}).listen(process.env.PORT);

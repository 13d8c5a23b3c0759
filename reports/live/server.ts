import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { codeOf, InputError, messageOf } from '../../common/errors.ts';
import { markup } from '../pages/markup.ts';
import { page } from '../pages/page-parts.ts';
import type { View } from './views.ts';

const LOOPBACK = '127.0.0.1';
/** Another site could point a name of its own at loopback, and so read the page. A tunnel may change the port. */
const OWN_NAME = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const HEADERS = {
  'Content-Security-Policy': "default-src 'self'; style-src 'unsafe-inline'; img-src data:",
  'Cache-Control': 'no-store',
};
const BODY = markup`<link rel="icon" href="data:,">
<p id="status" role="status">Connecting…</p>
<div id="summary"></div>
<div id="figures" class="figures"></div>
<script src="live.js"></script>`;
const CLOSING_MS = 500;

export interface LiveServer {
  url: string;
  /** Changes some of what every open page shows. */
  show(view: Partial<View>): void;
  /** Open pages keep what they have, under this last status. */
  close(status: string): Promise<void>;
}

/** Serves the live view on loopback. With port 0 it takes any that is free. */
export async function serveLive(title: string, port: number): Promise<LiveServer> {
  const files = new Map([
    ['/', ['text/html; charset=utf-8', page(title, BODY)]],
    ['/live.js', ['text/javascript; charset=utf-8', await bundleScript()]],
  ]);
  const readers = new Set<ServerResponse>();
  let current: View = { status: 'Starting…', summary: '', figures: [], hasEnded: false };
  const event = (): string => `data: ${JSON.stringify(current)}\n\n`;

  const server = createServer(({ url = '', method, headers }, response) => {
    const path = url.split('?')[0];
    const [type, content] = files.get(path) ?? [];
    if (!OWN_NAME.test(headers.host ?? '')) return void response.writeHead(403).end(`Ask for ${LOOPBACK}.\n`);
    if (method !== 'GET' || (!content && path !== '/events')) return void response.writeHead(404).end();
    response.writeHead(200, { ...HEADERS, 'Content-Type': type ?? 'text/event-stream' });
    if (content) return void response.end(content);
    readers.add(response.on('close', () => readers.delete(response)));
    response.write(event());
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: unknown) => {
    const why = codeOf(error) === 'EADDRINUSE' ? 'it is in use' : messageOf(error);
    throw new InputError(
      `Cannot serve the live view on port ${port}: ${why}. Choose another with --live-port.`,
    );
  });

  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    show(view) {
      current = { ...current, ...view };
      // A page that is behind skips this one.
      for (const reader of readers) if (!reader.writableNeedDrain) reader.write(event());
    },
    async close(status) {
      if (!server.listening) return;
      current = { ...current, status, hasEnded: true };
      const sent = [...readers].map(
        (reader) => new Promise((resolve) => reader.end(event(), () => resolve(0))),
      );
      server.close();
      await Promise.race([Promise.all(sent), sleep(CLOSING_MS, undefined, { ref: false })]);
      server.closeAllConnections();
    },
  };
}

/** With Chart.js in it, so that the page needs no network. */
async function bundleScript(): Promise<string> {
  const { build } = await import('esbuild');
  const entry = fileURLToPath(new URL('./browser.ts', import.meta.url));
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    tsconfigRaw: {},
    logLevel: 'silent',
  });
  return outputFiles[0].text;
}

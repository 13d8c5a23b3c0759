import test from 'ava';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { chromium } from 'playwright-core';
import { findBrowser } from '../../../scripts/setup/browser.js';
import { folderWith, start, until } from '../../support/cli.ts';
import { inOrder, pcapOf, Talk } from '../../support/packets.ts';

const browser = await chromium.launch({ executablePath: findBrowser() });
test.after.always(() => browser.close());

/** Starts a command with --live, and opens its page. */
async function open(t, args, files) {
  const command = start([...args, '--live'], { cwd: folderWith(files) });
  t.teardown(() => command.child.kill());
  let said = '';
  command.child.stderr.on('data', (bytes) => (said += bytes));
  const [, url] = await until(() => /Live view: (\S+)\n/.exec(said), 'the address');
  const [page, troubles] = [await browser.newPage(), []];
  page.on('request', (request) => request.url().startsWith(url) || troubles.push(request.url()));
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  await page.goto(url);
  return { command, page, url, troubles };
}

/** Whether a line of the first series' blue is drawn. */
function hasLine(name) {
  const canvas = globalThis.document.querySelector(`canvas[aria-label="${name}"]`);
  const pixels = canvas?.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data ?? [];
  return new Uint32Array(pixels.buffer).filter((pixel) => pixel === 0xffb27200).length > 20;
}

test.serial(
  "a run's page shows the topology, the nodes and the graphs as it goes, with no network",
  async (t) => {
    const topology = {
      ...{ name: '<b>mine</b>', monitor: true, slowdown: 1, backends: { count: 2 } },
      workload: { zipf: { files: 20, size: '4KB' }, rate: '50/s', duration: '5min' },
    };
    const { command, page, troubles } = await open(t, ['run', 'a.yaml'], { 'a.yaml': topology });
    for (const name of ['Throughput', 'Cache hit ratio', 'Connections'])
      await page.waitForFunction(hasLine, name);
    t.is(await page.textContent('h1'), '<b>mine</b>');
    t.regex(await page.textContent('svg.diagram'), /client1[^]*frontend[^]*backend2[^]*monitor/);
    t.regex(
      await page.innerText('#summary'),
      /load\s+hits[^]*disk queue[^]*backend2\s+\d+\s+\d+[^]*cluster is running/,
    );

    command.child.kill('SIGINT');
    await page.getByText('Stopped.').waitFor();
    t.deepEqual([(await command.done).status, troubles], [130, []]);
  },
);

test.serial("a capture's page stays, on loopback and under its own name only", async (t) => {
  const talks = [0, 900, 1800, 1900, 2900].map((ms) =>
    new Talk({ ms, sequence: ms }).open().ask().answer().close(),
  );
  const { page, url, troubles } = await open(t, ['monitor', 'a.pcap'], { 'a.pcap': pcapOf(inOrder(talks)) });
  await page.waitForFunction(hasLine, 'Traffic');
  t.regex(await page.innerText('#summary'), /198\.51\.100\.1:80 is running[^]*Requests\s+5/);
  t.deepEqual(troubles, []);

  const port = Number(new URL(url).port).toString(16).toUpperCase().padStart(4, '0');
  t.regex(readFileSync('/proc/net/tcp', 'utf8'), new RegExp(`0100007F:${port} 00000000:0000 0A`));
  const reply = await new Promise((resolve) => get(url, { headers: { host: 'elsewhere.example' } }, resolve));
  t.is(reply.resume().statusCode, 403);
});

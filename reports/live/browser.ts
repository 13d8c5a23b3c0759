/// <reference lib="dom" />
import Chart from 'chart.js/auto';
import { chartOf } from '../figures/drawing/chart.ts';
import type { Figure } from '../figures/figures.ts';
import type { View } from './views.ts';

// The one script that runs in the browser. It shows what the server sends, with the report's own charts.

const [status, summary, frames] = ['status', 'summary', 'figures'].map((id) => document.getElementById(id)!);
let charts: Chart[] = [];

function draw(figures: Figure[]): void {
  for (const chart of charts) chart.destroy();
  // Frames stay, or the page would jump as it shrinks and grows again.
  while (frames.children.length > figures.length) frames.lastElementChild!.remove();
  while (frames.children.length < figures.length) frames.append(document.createElement('div'));
  charts = figures.map((figure, index) => {
    const canvas = Object.assign(document.createElement('canvas'), { role: 'img', ariaLabel: figure.title });
    frames.children[index].replaceChildren(canvas);
    const chart = chartOf(figure);
    return new Chart(canvas, {
      ...chart,
      options: { ...chart.options, animation: false, maintainAspectRatio: false },
    });
  });
}

const events = new EventSource('events');
events.onmessage = ({ data }) => {
  const view: View = JSON.parse(data);
  status.textContent = view.status;
  summary.innerHTML = view.summary;
  draw(view.figures);
  if (view.hasEnded) events.close();
};
events.onerror = () => (status.textContent = 'Batonnet does not answer. This is the last that it sent.');

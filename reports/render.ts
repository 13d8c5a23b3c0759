import { HostError, messageOf } from '../common/errors.ts';
import { chartOf } from './chart.ts';
import type { Figure } from './figures.ts';
import { setupCommand } from './setup-command.ts';

const [WIDTH, HEIGHT] = [640, 400];
const PNG_SCALE = 2;

export type Renderer = (figure: Figure) => Record<'png' | 'svg' | 'pdf', Buffer>;

/** Loads the drawing library, which is native and slow to load. Throws a HostError if it is not installed. */
export async function loadRenderer(): Promise<Renderer> {
  try {
    const { ChartJSNodeCanvas } = await import('chartjs-node-canvas');
    const canvasFor = (type?: 'svg' | 'pdf'): InstanceType<typeof ChartJSNodeCanvas> =>
      new ChartJSNodeCanvas({
        type,
        width: WIDTH,
        height: HEIGHT,
        chartCallback: (chart) => {
          chart.defaults.font.size = 13;
          chart.defaults.font.family = 'sans-serif';
          chart.defaults.color = '#222';
        },
      });
    const [png, svg, pdf] = [canvasFor(), canvasFor('svg'), canvasFor('pdf')];
    return (figure) => {
      const sharp = chartOf(figure);
      sharp.options!.devicePixelRatio = PNG_SCALE;
      return {
        png: png.renderToBufferSync(sharp, 'image/png'),
        svg: svg.renderToBufferSync(chartOf(figure), 'image/svg+xml'),
        pdf: pdf.renderToBufferSync(chartOf(figure), 'application/pdf'),
      };
    };
  } catch (error) {
    const why = messageOf(error).split('\n')[0];
    throw new HostError(
      `Cannot draw figures, because the package canvas does not load (${why}). To build it: ${setupCommand('--figures')}`,
    );
  }
}

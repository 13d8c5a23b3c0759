import { HostError, messageOf } from '../../common/errors.ts';
import { chartOf, FONT_SIZE, heightOf, WIDTH } from './drawing/chart.ts';
import { type Figure, printableIn } from './figure.ts';
import { setupCommand } from '../setup-command.ts';

/** One of a paper's two columns: 3⅓ inches. */
const COLUMN_POINTS = 240;
const PNG_SCALE = 3;
const TYPES = { png: 'image/png', svg: 'image/svg+xml', pdf: 'application/pdf' } as const;

export type Renderer = (figure: Figure) => Record<'png' | 'svg' | 'pdf', Buffer>;

/** Loads the drawing library, which is native and slow to load. Throws a HostError if it is not installed. */
export async function loadRenderer(): Promise<Renderer> {
  try {
    const { ChartJSNodeCanvas } = await import('chartjs-node-canvas');
    const canvas = new ChartJSNodeCanvas({
      width: WIDTH,
      height: WIDTH,
      chartCallback: ({ defaults }) => {
        Object.assign(defaults.font, { size: FONT_SIZE, family: 'sans-serif' });
        defaults.color = '#222';
      },
    });
    const draw = (figure: Figure, type: keyof typeof TYPES): Buffer => {
      // The library takes these two only as it starts, which loads all of Chart.js again.
      Object.assign(canvas, { _height: heightOf(figure), _type: type === 'png' ? undefined : type });
      const chart = chartOf(figure);
      chart.options!.devicePixelRatio = type === 'png' ? PNG_SCALE : COLUMN_POINTS / WIDTH;
      return canvas.renderToBufferSync(chart, TYPES[type] as never);
    };
    // Without the counter and the date that Cairo adds, a figure has the same bytes each time.
    return (given) => {
      const figure = printableIn(given);
      return {
        png: draw(figure, 'png'),
        svg: edited(draw(figure, 'svg'), / id="surface\d+"/, () => ''),
        pdf: edited(draw(figure, 'pdf'), /\/CreationDate \([^)]*\)/, (date) => ' '.repeat(date.length)),
      };
    };
  } catch (error) {
    const why = messageOf(error).split('\n')[0];
    throw new HostError(
      `Cannot draw figures, because the package canvas does not load (${why}). To build it: ${setupCommand('--figures')}`,
    );
  }
}

function edited(file: Buffer, part: RegExp, replace: (text: string) => string): Buffer {
  return Buffer.from(file.toString('latin1').replace(part, replace), 'latin1');
}

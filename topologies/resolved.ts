import type { FigureSpec, ResolvedKeys } from './resolved.generated.ts';

// What the loader gives.

export type * from './resolved.generated.ts';

/** A topology file, checked and expanded. */
export interface Experiment {
  name: string;
  points: Point[];
  /** Settings that do not act as they may seem to. */
  warnings: string[];
  /** Present if the file chooses its figures. */
  figures?: FigureSpec[];
}

export interface Point {
  /** This point's sweep values, as they were written. */
  params: Record<string, unknown>;
  topology: Topology;
}

/** One point of an experiment, resolved: every default is filled in, and every unit is in the name. */
export interface Topology extends ResolvedKeys {
  /** Present in a shell, where any fault may be typed at any time. */
  isInteractive?: true;
}

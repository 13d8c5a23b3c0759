import type { Paper, Part } from './paper.ts';

/** Settings that take an emulated part's packets away. */
export const WITHOUT_PACKETS = ['workload.warmupEngine=null', 'workload.requests=null'];
/** For a part whose sweep no longer sets a duration. */
export const SIMULATED_WHOLE = [...WITHOUT_PACKETS, 'engine=simulate', 'workload.drain=null'];

export function variantPartName(part: string, variant: string): string {
  return `${part}-${variant}`;
}

/** A paper's own parts, and then those of its variants. */
export function allPartsOf({ parts, variants = {} }: Paper): Part[] {
  const varied = Object.entries(variants).flatMap(([variant, { parts: changes, isOtherWorkload }]) =>
    Object.entries(changes).map(([name, settings]): Part => ({
      ...parts.find((part) => part.name === name)!,
      name: variantPartName(name, variant),
      variant: { settings: [...settings, 'figures=[]'], isOtherWorkload },
    })),
  );
  return [...parts, ...varied];
}

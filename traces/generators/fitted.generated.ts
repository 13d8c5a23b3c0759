// Written by "npm run fit-presets". Do not edit it.

/** The cut-off of each PRESS preset's popularity, and the chance of an echo in rice-echo. */
export const FITTED = { clarknet: 4072, rutgers: 3015, forth: 1107, combined: 8022, 'rice-echo': 0.523 };

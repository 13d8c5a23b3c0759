export const FITTED = { clarknet: 4071, rutgers: 2984, forth: 1105, combined: 7894, 'rice-echo': 0.52 };

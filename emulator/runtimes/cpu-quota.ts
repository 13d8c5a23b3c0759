/** The kernel's usual period is 100 ms, and a host that had used its share would stand still for most of that. */
const PERIOD_US = 10_000;
const LEAST_QUOTA_US = 1000;

/** A share of the cores as cgroups take it: so much CPU time in each period. */
export function cpuQuotaOf(cores: number): { quotaUs: number; periodUs: number } {
  const periodUs = Math.max(PERIOD_US, Math.ceil(LEAST_QUOTA_US / cores));
  return { quotaUs: Math.round(cores * periodUs), periodUs };
}

export const ARCHIVE_URL = 'https://ita.ee.lbl.gov/traces/';
export const ARCHIVE_TERMS =
  'The archive lets these logs be passed on freely. They name real clients, and it asks that you study only general patterns of traffic.';

export interface ArchivedLog {
  about: string;
  collectedBy: string;
  /** The size of each file in bytes, by its name. */
  files: Record<string, number>;
  /** Matches all of its files, and no download that is unfinished. */
  pattern: string;
}

/** The web servers' logs in the Internet Traffic Archive that `trace fetch` knows. */
export const archivedLogs: Record<string, ArchivedLog> = {
  clarknet: {
    about: 'Two weeks of 1995 at ClarkNet, an Internet provider. The PRESS paper uses it',
    collectedBy: 'Stephen Balbach of ClarkNet',
    files: { 'clarknet_access_log_Aug28.gz': 21_756_573, 'clarknet_access_log_Sep4.gz': 20_751_841 },
    pattern: 'clarknet_access_log_*.gz',
  },
  nasa: {
    about: "July and August 1995 at NASA's Kennedy Space Center",
    collectedBy: 'Jim Dumoulin of the Kennedy Space Center',
    files: { 'NASA_access_log_Jul95.gz': 20_676_672, 'NASA_access_log_Aug95.gz': 16_633_316 },
    pattern: 'NASA_access_log_*.gz',
  },
  saskatchewan: {
    about: 'Seven months of 1995 at the University of Saskatchewan',
    collectedBy: 'Earl Fogel of the University of Saskatchewan',
    files: { 'usask_access_log.gz': 30_505_430 },
    pattern: 'usask_access_log.gz',
  },
};

export function creditFor({ collectedBy }: ArchivedLog): string {
  return `Collected by ${collectedBy}, and given to the Internet Traffic Archive by Martin Arlitt and Carey Williamson.`;
}

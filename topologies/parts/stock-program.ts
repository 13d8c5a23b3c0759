/** An unmodified program that a server or a proxy needs installed. */
export type StockProgram = StandardProgram | ExtraProgram;

/** One that set-up installs. scripts/setup/emulation-packages.js names its packages. */
interface StandardProgram {
  isExtra: false;
  command: 'apache2';
  versionFlag: string;
}

/** One that is looked for, or put in the Docker image, only when a topology uses it. */
export interface ExtraProgram {
  isExtra: true;
  command: string;
  versionFlag: string;
  debianPackage: string;
}

/** Ends this program. Once a user's policy is loaded, process.exit only throws. */
export const exit: (status?: number) => never = process.exit.bind(process);

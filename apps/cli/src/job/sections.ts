/** The parts of a job that belong to commands other than `invert`, each under its command's name and optional. */
export const sections = {};

/** Files do not say what they are for, so their names set the first choices. */
export const looksLikeDensity = (name: string): boolean => /\bden|dens|rho/i.test(name);

export const looksLikeStart = (name: string): boolean => /start|smooth|init/i.test(name);

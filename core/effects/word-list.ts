// Lets a long list of names be written as one string.

/** `words("push pop")` is `["push", "pop"]`. Any white space separates two names. */
export const words = (text: string): string[] => text.trim().split(/\s+/);

export const wordSet = (text: string): ReadonlySet<string> => new Set(words(text));

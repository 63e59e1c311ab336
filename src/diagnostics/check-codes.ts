/** The findings of `mail check`. `docs/check.md` explains each. */
export const CHECK_CODES = [] as const

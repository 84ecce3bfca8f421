/** The last two are EX_TEMPFAIL and EX_CONFIG of sysexits.h. */
export const EXIT_STATUS = { failure: 1, wrongInput: 2, unfinished: 75, unusableState: 78 } as const;

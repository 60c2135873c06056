/** Something that keeps Forebay from starting, worded for the person who has to mend it. */
export class StartError extends Error {}

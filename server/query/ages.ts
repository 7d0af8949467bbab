const DAY = 86_400_000;

/** The age facet. A file belongs to the first row that it is younger than. */
export const AGE_BUCKETS = [
  { value: "day", milliseconds: DAY },
  { value: "week", milliseconds: 7 * DAY },
  { value: "month", milliseconds: 30 * DAY },
  { value: "year", milliseconds: 365 * DAY },
  { value: "older", milliseconds: Infinity },
] as const;
